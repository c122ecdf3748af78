# Lays the package out in this build folder, so that it can be imported from there. setup.py makes wheels from it.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
set(PYBIND11_NOPYTHON ON)
find_package(pybind11 2.10 CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS core/*.cpp)
Python3_add_library(pincer-python MODULE WITH_SOABI ${sources})
pincer_compile_options(pincer-python)
target_link_libraries(pincer-python PRIVATE pincer::pincer pybind11::headers)
target_compile_definitions(pincer-python PRIVATE PINCER_VERSION="${PROJECT_VERSION}")
# pybind11 is slow to compile, and the time goes in the library.
target_compile_options(pincer-python PRIVATE -O1)
target_link_options(pincer-python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
set_target_properties(pincer-python PROPERTIES OUTPUT_NAME _core UNITY_BUILD ON CXX_VISIBILITY_PRESET hidden
                                               LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/pincer)

file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/pincer)
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} pincer/*.py pincer/*.pyi pincer/py.typed)
foreach(module IN LISTS modules)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${module} ${CMAKE_CURRENT_BINARY_DIR}/${module} SYMBOLIC)
endforeach()
