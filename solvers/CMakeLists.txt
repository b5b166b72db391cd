firmly_layer(solvers PUBLIC firmly::algorithms firmly::problems PRIVATE fmt::fmt TOGETHER top+layers+programs+models+classes)
