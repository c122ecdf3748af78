# Uses the installed package as another project would. That has no sanitizer's run-time library to link.
if(NOT TARGET pincer-cli OR CMAKE_CXX_FLAGS_RELEASE MATCHES "-fsanitize")
  return()
endif()
find_package(Python3 REQUIRED COMPONENTS Interpreter)

set(prefix ${CMAKE_CURRENT_BINARY_DIR}/prefix)
add_test(NAME install COMMAND ${CMAKE_COMMAND} --install ${PROJECT_BINARY_DIR} --prefix ${prefix})
set_tests_properties(install PROPERTIES FIXTURES_SETUP installed)
foreach(name IN ITEMS consumer manual)
  add_test(NAME installed-${name} COMMAND Python3::Interpreter -B -m unittest test_${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(installed-${name} PROPERTIES FIXTURES_REQUIRED installed
                                                    ENVIRONMENT "PINCER_PREFIX=${prefix};CXX=${CMAKE_CXX_COMPILER}")
endforeach()

# So that the consumer is held to the project's warnings and lint.
add_library(consumer-source OBJECT EXCLUDE_FROM_ALL consumer/main.cpp)
pincer_compile_options(consumer-source)
target_link_libraries(consumer-source PRIVATE pincer::pincer)
