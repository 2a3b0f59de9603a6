# How everything is compiled.
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_C_FLAGS_RELEASE "-O2")
add_compile_definitions(_GNU_SOURCE)
# Without contraction a seed gives the same digits whether or not the processor has fused multiply-add.
add_compile_options(-ffp-contract=off -fno-math-errno $<$<NOT:$<BOOL:${EMSCRIPTEN}>>:-fno-semantic-interposition>)
# Pairing two scalar fields into a vector stalls the event loop: a wide load cannot be forwarded from narrow stores.
add_compile_options(-fno-tree-slp-vectorize)
if(NOT EMSCRIPTEN)
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
  add_link_options(LINKER:--as-needed)
endif()
if(ORRERY_SANITIZE)
  add_compile_definitions(ORRERY_ASSERTIONS)
  add_compile_options(-O1 -g1 -fsanitize=${ORRERY_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${ORRERY_SANITIZE})
endif()

# Descriptors leave out the members that they do not need, so that one warning is off.
function(orrery_compile_strictly target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wshadow -Wno-missing-field-initializers
                         $<$<BOOL:${ORRERY_WERROR}>:-Werror>)
endfunction()

# Objects hold machine code as well, so that tests link quickly without LTO.
function(orrery_optimise_across_files object_libraries products)
  if(ORRERY_LTO AND NOT ORRERY_SANITIZE AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
    foreach(objects ${object_libraries})
      target_compile_options(${objects} PRIVATE -flto -ffat-lto-objects)
    endforeach()
    foreach(product ${products})
      target_link_options(${product} PRIVATE -flto=auto)
    endforeach()
  endif()
endfunction()
