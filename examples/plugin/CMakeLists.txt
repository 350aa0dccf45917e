cmake_minimum_required(VERSION 3.25)
project(nsverify_bdf2 LANGUAGES CXX)

find_package(nsverify REQUIRED COMPONENTS flow)

add_executable(nsverify-bdf2 bdf2.cpp leray_alpha.cpp nudging.cpp)
target_link_libraries(nsverify-bdf2 PRIVATE nsverify::main)

enable_testing()
nsverify_add_test(NAME bdf2-audit PROGRAM nsverify-bdf2 COMMAND audit --scheme bdf2)
nsverify_add_test(NAME bdf2-orders PROGRAM nsverify-bdf2
                  COMMAND run --scheme bdf2 --problem crossed-waves --cells 16,32,64)
nsverify_add_test(NAME bdf2-oseen PROGRAM nsverify-bdf2
                  COMMAND run --scheme bdf2 --problem oseen-unsteady.toml --cells 8,16,32 --quantities u_l2,u_h1,p_l2)
nsverify_add_test(NAME filter-and-nudging-orders PROGRAM nsverify-bdf2
                  COMMAND run --scheme leray-alpha --scheme nudging --problem crossed-waves --quantities u_l2l2,u_l2h1,p_l2)
nsverify_add_test(NAME assimilation PROGRAM nsverify-bdf2 COMMAND run assimilation.toml)

find_package(GTest)
if(GTest_FOUND)
  add_executable(order_test order_test.cpp)
  target_link_libraries(order_test PRIVATE nsverify::harness GTest::gmock_main)
  add_test(NAME matcher COMMAND order_test)
endif()
