add_executable(pincer-mpi main.cpp world.cpp)
pincer_compile_options(pincer-mpi)
target_link_libraries(pincer-mpi PRIVATE pincer-commands MPI::MPI_CXX)
set_target_properties(pincer-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                                            INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS pincer-mpi)
