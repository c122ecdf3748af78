# The quick checks. The script `routes` has those that build the library anew.
if(NOT TARGET pincer-cli OR CMAKE_CROSSCOMPILING)
  return()
endif()
find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME packaging COMMAND Python3::Interpreter -B -m unittest test_packaging
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(packaging PROPERTIES ENVIRONMENT "PINCER_BUILD=${PROJECT_BINARY_DIR};CMAKE=${CMAKE_COMMAND}")
