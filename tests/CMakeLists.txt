find_package(GTest REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS */*_test.cpp)
add_executable(unit_tests ${sources})
set_target_properties(unit_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(unit_tests PRIVATE -O1)
target_link_libraries(unit_tests PRIVATE
  cw_sim cw_test code_elcon code_volvo_dccs48 GTest::gtest_main)

add_executable(node_driver support/node_driver.cpp)
set_target_properties(node_driver PROPERTIES UNITY_BUILD ON)
target_link_libraries(node_driver PRIVATE cw_module cw_sim)

add_executable(twin_driver support/twin_driver.cpp support/encoded_twin.cpp support/explorer_twin.cpp)
set_target_properties(twin_driver PROPERTIES UNITY_BUILD ON)
target_compile_options(twin_driver PRIVATE -O1)
target_link_libraries(twin_driver PRIVATE cw_explore cw_module cw_prove cw_test)
