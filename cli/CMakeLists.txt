find_package(CLI11 CONFIG REQUIRED)

# All but main(). It is an object library because nothing refers to a command: each registers itself.
file(GLOB sources CONFIGURE_DEPENDS *.cpp commands/*.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)
add_library(pincer-commands OBJECT ${sources})
pincer_compile_options(pincer-commands)
pincer_unite_sources(pincer-commands)
target_include_directories(pincer-commands PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(pincer-commands PUBLIC pincer::pincer PRIVATE CLI11::CLI11)
# CLI11 is large and runs once.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -O1)
target_compile_definitions(pincer-commands PRIVATE PINCER_VERSION="${PROJECT_VERSION}")

add_executable(pincer-cli main.cpp)
pincer_compile_options(pincer-cli)
target_link_libraries(pincer-cli PRIVATE pincer-commands)
set_target_properties(pincer-cli PROPERTIES OUTPUT_NAME pincer RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS pincer-cli)
