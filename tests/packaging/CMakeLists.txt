# The quick checks. The script `routes` has those that build the library anew.
if(NOT TARGET pincer-cli OR CMAKE_CROSSCOMPILING)
  return()
endif()
find_package(Python3 REQUIRED COMPONENTS Interpreter)
set(modules packaging)
# A sanitizer's objects do not link without its run-time library.
if(NOT CMAKE_CXX_FLAGS_RELEASE MATCHES "-fsanitize")
  list(APPEND modules flags)
endif()
set(link $<TARGET_FILE:fmt::fmt> ${PINCER_CLP_LIBRARY} ${PINCER_COINUTILS_LIBRARY} ${PINCER_KLU_LIBRARY}
         ${PINCER_ARB_LIBRARY} ${PINCER_FLINT_LIBRARY} ${PINCER_MPFI_LIBRARY}
         ${PINCER_MPFR_LIBRARY} ${PINCER_GMP_LIBRARY})
list(JOIN link ":" link)
foreach(module IN LISTS modules)
  add_test(NAME ${module} COMMAND Python3::Interpreter -B -m unittest test_${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${module} PROPERTIES ENVIRONMENT
    "PINCER_BUILD=${PROJECT_BINARY_DIR};CMAKE=${CMAKE_COMMAND};CXX=${CMAKE_CXX_COMPILER};PINCER_LINK=${link}")
endforeach()
