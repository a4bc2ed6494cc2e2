cmake_minimum_required(VERSION 3.25)
project(Beacon VERSION 2.4.1 LANGUAGES C)

# cmake-lens: readonly
set(BEACON_ABI ${PROJECT_VERSION_MAJOR})
set(BEACON_PACKAGE beacon-${PROJECT_VERSION})

option(BEACON_TLS "Encrypt connections" ON)

# Only a real configure can tell whether the compiler finds this header.
include(CheckIncludeFile)
check_include_file(zlib.h HAVE_ZLIB_H)

set(FEATURES http dns)
if(BEACON_TLS)
  list(APPEND FEATURES tls)
endif()
if(HAVE_ZLIB_H)
  list(APPEND FEATURES gzip)
endif()

# Hover a variable, or press F12.
message(STATUS "${BEACON_PACKAGE} has: ${FEATURES}")

# A mistake: this variable is read-only.
set(BEACON_ABI 3)

include(cmake/Warnings.cmake)
choose_warnings(WARNINGS)

add_subdirectory(net)

# Run "CMake Lens: Show Targets" to see what this program inherits from the library.
add_executable(ping ping.c)
target_link_libraries(ping PRIVATE beacon)
