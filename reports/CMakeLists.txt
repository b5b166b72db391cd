firmly_layer(reports COLD PRIVATE fmt::fmt nlohmann_json::nlohmann_json TOGETHER page+plot ALONE json_parser.cpp)
target_compile_definitions(firmly_reports PRIVATE FIRMLY_VERSION="${PROJECT_VERSION}")
