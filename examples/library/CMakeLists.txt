cmake_minimum_required(VERSION 3.22)
project(one_artery LANGUAGES CXX)

find_package(pulsemill 0.1 REQUIRED)
add_executable(one_artery one_artery.cpp)
target_link_libraries(one_artery PRIVATE pulsemill::solver)
