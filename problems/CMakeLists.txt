firmly_layer(problems PUBLIC firmly::theory PRIVATE fmt::fmt FastFloat::fast_float ZLIB::ZLIB firmly::stb
  TOGETHER top+programs+models+classes)
