if(NOT TARGET pincer-mpi OR NOT MPIEXEC_EXECUTABLE)
  return()
endif()
find_package(Python3 REQUIRED COMPONENTS Interpreter)

add_test(NAME mpi COMMAND Python3::Interpreter -B -m unittest test_mpi WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(mpi PROPERTIES PROCESSORS 2 ENVIRONMENT
  "PINCER=$<TARGET_FILE:pincer-cli>;PINCER_MPI=$<TARGET_FILE:pincer-mpi>;MPIRUN=${MPIEXEC_EXECUTABLE}")
