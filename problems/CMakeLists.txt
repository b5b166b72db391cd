firmly_layer(problems PUBLIC firmly::theory PRIVATE fmt::fmt FastFloat::fast_float ZLIB::ZLIB stb::stb
  TOGETHER top+programs+models+classes)
