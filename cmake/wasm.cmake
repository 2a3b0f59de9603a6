# The library as WebAssembly, for tools/build-wasm. It has no threads and no disk: requests bring their files, and other
# instances of it take orders.
file(STRINGS runtime/include/orrery/orrery.h declarations REGEX "^ORR_API .*orr_(request|answer|operation|worker|version)")
list(TRANSFORM declarations REPLACE "^[^(]*(orr_[a-z_]+)\\(.*" "_\\1")
list(JOIN declarations "," exports)

add_executable(orrery_wasm)
set_target_properties(orrery_wasm PROPERTIES OUTPUT_NAME orrery)
# Emscripten's own strptime() is JavaScript, which is slow and lax. It also ships musl's.
target_sources(orrery_wasm PRIVATE ${EMSCRIPTEN_ROOT_PATH}/system/lib/libc/musl/src/time/strptime.c)
target_link_libraries(orrery_wasm PRIVATE ${library_objects})
target_link_options(orrery_wasm PRIVATE --no-entry -sMODULARIZE -sEXPORT_NAME=loadOrrery -sALLOW_MEMORY_GROWTH
                    -sEXPORTED_FUNCTIONS=${exports},_malloc,_free
                    -sEXPORTED_RUNTIME_METHODS=UTF8ToString)
# The stack is as large as the program's. Nothing guards its end, so without the check an overflow would spoil data.
target_link_options(orrery_wasm PRIVATE -sMAXIMUM_MEMORY=2GB -sTOTAL_STACK=8MB -sSTACK_OVERFLOW_CHECK=2)

# As in the program, the kernel is inlined into the stars. Times are converted from doubles, by one instruction with this.
if(ORRERY_LTO)
  foreach(target orrery_runtime orrery_stars)
    target_compile_options(${target} PRIVATE -flto -mnontrapping-fptoint -msign-ext)
  endforeach()
endif()
foreach(target ${library_objects})
  orrery_compile_strictly(${target})
endforeach()
