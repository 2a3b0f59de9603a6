# Plug-ins and a program. They build with Orrery's tests, or on their own against an installed Orrery.
cmake_minimum_required(VERSION 3.18)
project(OrreryExamples LANGUAGES C)

if(NOT TARGET Orrery::library)
  find_package(Orrery REQUIRED)
endif()

orrery_add_plugin(blue blue.c)
orrery_add_plugin(edf edf.c)
orrery_add_plugin(aimd aimd.c)
orrery_add_plugin(gateway gateway.c)
orrery_add_plugin(vacations vacations.c)

add_executable(waits waits.c)
target_link_libraries(waits PRIVATE Orrery::library)
