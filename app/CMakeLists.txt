pulsemill_library(pulsemill_app)
target_link_libraries(pulsemill_app PUBLIC pulsemill_io spdlog::spdlog CLI11::CLI11 nlohmann_json::nlohmann_json)

add_executable(pulsemill main.cpp)
target_link_libraries(pulsemill PRIVATE pulsemill_app)
