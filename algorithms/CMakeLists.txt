firmly_layer(algorithms PUBLIC firmly::theory PRIVATE fmt::fmt TOGETHER top+inner+methods)
