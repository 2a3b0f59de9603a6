cmake_minimum_required(VERSION 3.18)
project(Orrery VERSION 0.2.0 DESCRIPTION "A discrete-event block-diagram simulator" LANGUAGES C)
set(library_abi 1) # rises only if programs that use the C API must be rebuilt

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
option(ORRERY_TESTS "Build the tests" ON)
option(ORRERY_LTO "Optimise the program and the library across files, which inlines the kernel into the stars" ON)
option(ORRERY_MPI "Share runs among machines, if Open MPI is installed" ON)
option(ORRERY_PCAP "Write and read packet captures, if libpcap is installed" ON)
option(ORRERY_GRAPHVIZ "Draw diagrams and read topologies in DOT, if Graphviz is installed" ON)
option(ORRERY_GNUPLOT "Draw plots, by running gnuplot" ON)
option(ORRERY_PLUGINS "Load plug-ins" ON)
option(ORRERY_WERROR "Treat warnings as errors" OFF)
set(ORRERY_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

include(cmake/compiler.cmake)
include(cmake/generated.cmake)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(Expat REQUIRED IMPORTED_TARGET expat)
pkg_check_modules(Jansson REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(Zip REQUIRED IMPORTED_TARGET minizip zlib)

# An optional library is a target that is empty without it, and otherwise defines the macro of its option.
function(orrery_optional_library target option prefix)
  add_library(${target} INTERFACE)
  if(${option})
    pkg_check_modules(${prefix} IMPORTED_TARGET ${ARGN})
  endif()
  if(${option} AND ${prefix}_FOUND)
    target_link_libraries(${target} INTERFACE PkgConfig::${prefix})
    target_compile_definitions(${target} INTERFACE ${option})
  endif()
endfunction()
orrery_optional_library(orrery_pcap ORRERY_PCAP Pcap libpcap)
orrery_optional_library(orrery_graphviz ORRERY_GRAPHVIZ Graphviz libcgraph libgvc)

file(GLOB_RECURSE runtime_sources CONFIGURE_DEPENDS runtime/*.c)
add_library(orrery_runtime OBJECT ${runtime_sources})
set_source_files_properties(runtime/base/native_files.c PROPERTIES COMPILE_DEFINITIONS $<$<BOOL:${ORRERY_PLUGINS}>:ORRERY_PLUGINS>)
target_include_directories(orrery_runtime PUBLIC runtime runtime/include)
target_link_libraries(orrery_runtime PUBLIC PkgConfig::Expat PkgConfig::Jansson PkgConfig::Zip orrery_pcap
                      Threads::Threads m ${CMAKE_DL_LIBS})

file(GLOB star_sources CONFIGURE_DEPENDS stars/*.c stars/*/*.c)
file(GLOB star_folders CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/stars stars/*/register.c)
list(TRANSFORM star_folders REPLACE "/register.c" "")
orrery_write_list(star_folders.inc FOLDER ${star_folders})
file(GLOB galaxies CONFIGURE_DEPENDS galaxies/*.xml)
orrery_embed_each(galaxies.inc ${galaxies})
add_library(orrery_stars OBJECT ${star_sources})
target_include_directories(orrery_stars PUBLIC stars runtime runtime/include ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(orrery_stars PUBLIC orrery_pcap m)

# Each module comes after those that it uses as it starts.
set(playback_scripts format changes colours signs spots timeline frame words marks)
set(page_scripts data inspector view camera stage reels player tables sources start)
list(TRANSFORM playback_scripts REPLACE ".+" "tools/pictures/playback/\\0.js")
list(TRANSFORM page_scripts REPLACE ".+" "tools/pictures/report/page/\\0.js")
orrery_embed_modules(page.js.inc ${playback_scripts} ${page_scripts})
orrery_embed(page.css.inc tools/pictures/report/page/page.css tools/pictures/playback/marks.css)
orrery_embed(page.html.inc tools/pictures/report/page/page.html)

# The schema knows the galaxies of the examples.
file(GLOB_RECURSE examples CONFIGURE_DEPENDS universes/*.xml)
orrery_embed_each(examples.inc ${examples})
foreach(template star.c star.cmake star_example.xml star_test.c universe.xml machine.xml)
  orrery_embed(${template}.inc tools/operations/templates/${template}.in)
endforeach()
file(GLOB commands CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/tools/operations/commands tools/operations/commands/*.c)
list(TRANSFORM commands REPLACE "\\.c$" "")
orrery_write_list(commands.inc COMMAND ${commands})

# The operations, and what they are made of.
file(GLOB_RECURSE tool_sources CONFIGURE_DEPENDS tools/import/*.c tools/network/*.c tools/analysis/*.c tools/documents/*.c
     tools/lessons/*.c tools/pictures/*.c tools/operations/*.c)
if(NOT (ORRERY_GRAPHVIZ AND Graphviz_FOUND))
  list(FILTER tool_sources EXCLUDE REGEX "/diagram/render\\.c$")
endif()
add_library(orrery_tools OBJECT ${tool_sources})
target_include_directories(orrery_tools PUBLIC runtime runtime/include stars PRIVATE ${PROJECT_BINARY_DIR}/generated)
target_compile_options(orrery_tools PUBLIC "SHELL:-iquote ${PROJECT_SOURCE_DIR}/tools")
target_compile_definitions(orrery_tools PRIVATE ORRERY_VERSION="${PROJECT_VERSION}" ORRERY_SONAME="liborrery.so.${library_abi}"
                           $<$<BOOL:${ORRERY_GNUPLOT}>:ORRERY_GNUPLOT> $<$<BOOL:${ORRERY_PLUGINS}>:ORRERY_PLUGINS>)
target_link_libraries(orrery_tools PUBLIC PkgConfig::Expat PkgConfig::Jansson orrery_pcap orrery_graphviz Threads::Threads m
                      ${CMAKE_DL_LIBS})
set(library_objects orrery_runtime orrery_stars orrery_tools)

if(EMSCRIPTEN)
  include(cmake/wasm.cmake)
  return()
endif()

add_library(orrery_library SHARED)
set_target_properties(orrery_library PROPERTIES OUTPUT_NAME orrery SOVERSION ${library_abi})
target_link_libraries(orrery_library PRIVATE ${library_objects})

# The same as an archive, for tests and for other ways in.
add_library(orrery_parts STATIC)
target_link_libraries(orrery_parts PUBLIC orrery_tools PRIVATE orrery_runtime orrery_stars)

# The program holds the library's objects itself, so that a lone copy of it works. Plug-ins call into it, so it exports
# the API.
file(GLOB program_sources CONFIGURE_DEPENDS tools/cli/*.c tools/mpi/agreement.c tools/mpi/driver.c)
add_executable(orrery ${program_sources})
target_link_libraries(orrery PRIVATE ${library_objects})
target_link_options(orrery PRIVATE LINKER:--dynamic-list=${PROJECT_SOURCE_DIR}/cmake/exports.list)
add_dependencies(orrery orrery_library)

# MPI is a module that the program loads under mpirun, so that it costs nothing otherwise.
if(ORRERY_MPI)
  pkg_check_modules(OpenMpi IMPORTED_TARGET ompi-c)
endif()
if(ORRERY_MPI AND OpenMpi_FOUND)
  add_library(orrery_mpi MODULE tools/mpi/module.c)
  set_target_properties(orrery_mpi PROPERTIES PREFIX "")
  target_include_directories(orrery_mpi PRIVATE runtime runtime/include)
  target_link_libraries(orrery_mpi PRIVATE PkgConfig::OpenMpi)
  orrery_compile_strictly(orrery_mpi)
  add_dependencies(orrery orrery_mpi)
endif()

foreach(target ${library_objects} orrery)
  orrery_compile_strictly(${target})
endforeach()
orrery_optimise_across_files("orrery_runtime;orrery_stars" "orrery;orrery_library")

include(cmake/install.cmake)
include(cmake/python.cmake)
include(cmake/package.cmake)

if(ORRERY_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
