# A mistake: the second set() was meant to add to the first.
set(DEFINITIONS BEACON_BUILDING)
set(DEFINITIONS BEACON_ABI=${BEACON_ABI})

foreach(feature IN LISTS FEATURES)
  string(TOUPPER ${feature} name)
  list(APPEND DEFINITIONS BEACON_HAS_${name})
endforeach()

add_library(beacon beacon.c)
target_include_directories(beacon PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(beacon PUBLIC ${DEFINITIONS})
target_compile_options(beacon PRIVATE ${WARNINGS})
