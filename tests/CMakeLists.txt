# Each NAME_test.c is one program and one CTest test, named by its path. Other C files are shared by all of them.
pkg_check_modules(CMocka REQUIRED IMPORTED_TARGET cmocka)

file(GLOB_RECURSE helpers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
set(programs ${helpers})
list(FILTER programs INCLUDE REGEX "_test\\.c$")
if(NOT ORRERY_SANITIZE)
  list(REMOVE_ITEM programs kernel/invariants_test.c)
endif()
list(FILTER helpers EXCLUDE REGEX "_test\\.c$|^fuzz/main|/data/")

add_library(orrery_test_support STATIC ${helpers})
target_include_directories(orrery_test_support PUBLIC .)
target_link_libraries(orrery_test_support PUBLIC orrery_parts PkgConfig::CMocka)
target_link_options(orrery_test_support PUBLIC -fno-lto)

foreach(source ${programs})
  string(REGEX REPLACE "_test\\.c$" "" name ${source})
  string(REPLACE "/" "_" target "test_${name}")
  add_executable(${target} ${source})
  target_link_libraries(${target} PRIVATE orrery_test_support)
  add_test(NAME ${name} COMMAND ${target})
  # A sanitizer's status must differ from the 1 that tests expect for bad input.
  set(environment ORRERY_SOURCE=${PROJECT_SOURCE_DIR} ORRERY_BUILD=${PROJECT_BINARY_DIR} ASAN_OPTIONS=exitcode=99
                  UBSAN_OPTIONS=exitcode=99:print_stacktrace=1)
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT "${environment}")
endforeach()

set_tests_properties(operations/faults PROPERTIES COST 100) # the longest starts first

# The tests of plug-ins and of the C API use the examples, and the shared library as any program would.
add_subdirectory(${PROJECT_SOURCE_DIR}/examples ${PROJECT_BINARY_DIR}/examples)
foreach(example blue edf aimd vacations waits)
  orrery_compile_strictly(${example})
endforeach()
add_dependencies(test_operations_plugin blue edf aimd)
add_dependencies(test_operations_request blue)
orrery_compile_strictly(gateway)
add_dependencies(test_stars_tfa_plugin gateway)
add_dependencies(test_stars_analytic_plugin vacations)
add_dependencies(test_operations_universe blue waits)
target_link_libraries(test_operations_universe PRIVATE Orrery::library)

if(NOT ORRERY_SANITIZE)
  add_test(NAME kernel/symbols COMMAND ${PROJECT_SOURCE_DIR}/tools/check-symbols $<TARGET_FILE:orrery>
           $<TARGET_FILE:orrery_library> $<TARGET_OBJECTS:orrery_runtime> $<TARGET_OBJECTS:orrery_stars> COMMAND_EXPAND_LISTS)
  # The system's Python comes first, since tools/setup gives it pandas.
  find_program(ORRERY_PYTHON python3 HINTS /usr/bin REQUIRED)
  file(GLOB python_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} python/*_test.py)
  foreach(source ${python_tests})
    string(REGEX REPLACE "_test\\.py$" "" name ${source})
    add_test(NAME ${name} COMMAND ${ORRERY_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${source})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600 ENVIRONMENT "${environment};PYTHONPATH=${PROJECT_BINARY_DIR}/python")
  endforeach()
  foreach(form installed deb python)
    add_test(NAME package/${form} COMMAND ${PROJECT_SOURCE_DIR}/tools/check-package ${form} ${PROJECT_BINARY_DIR})
    set_tests_properties(package/${form} PROPERTIES TIMEOUT 600 SKIP_RETURN_CODE 77 RESOURCE_LOCK install
                         ENVIRONMENT PYTHON=${ORRERY_PYTHON})
  endforeach()
endif()
