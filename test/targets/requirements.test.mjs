import { PREAMBLE, buildsAsCMake } from './real-cmake.mjs';

describe('what targets are built with, compared with the file API', () => {
  it('passes usage requirements on by their scope, through aliases, object libraries and cycles', () =>
    buildsAsCMake(`
      add_library(base STATIC base.c)
      add_library(demo::base ALIAS base)
      target_compile_definitions(base PUBLIC PUB PRIVATE PRIV INTERFACE -DIFACE=1)
      target_include_directories(base PUBLIC include PRIVATE src INTERFACE $<BUILD_INTERFACE:/b> $<INSTALL_INTERFACE:i>)
      target_link_libraries(base PRIVATE m PUBLIC -pthread)
      add_library(middle STATIC middle.cpp)
      target_link_libraries(middle PRIVATE demo::base INTERFACE headers)
      target_link_libraries(base PRIVATE middle)
      add_library(headers INTERFACE)
      target_compile_options(headers INTERFACE -Wall "SHELL:-include a" "SHELL:-include b" -Wall)
      target_sources(headers INTERFACE inline.c)
      add_library(objects OBJECT objects.c)
      target_link_libraries(objects PUBLIC base)
      add_library(my-shared SHARED shared.c)
      target_link_libraries(my-shared PRIVATE objects PUBLIC $<LINK_ONLY:headers>)
      add_executable(app main.c)
      target_link_libraries(app middle my-shared libz.a libfoo.so)
      add_executable(other main.c)
      target_link_libraries(other PRIVATE $<LINK_ONLY:base> /absent/libnosoname.so /absent/libstatic.a)
    `));

  it('takes settings from directories, as they stand when each directory is added', () =>
    buildsAsCMake({
      'CMakeLists.txt': `${PREAMBLE}
        set(CMAKE_C_FLAGS "-Wbefore -DQ=\\"a b\\"")
        add_definitions(-DONE -fone "-DTWO -ftwo")
        add_compile_options(-Wdirectory)
        include_directories(SYSTEM system)
        add_executable(top top.c)
        add_subdirectory(sub)
        string(APPEND CMAKE_C_FLAGS " -Wafter")
        add_compile_definitions(LATE "F(x)=1")
        add_compile_options(-Wlate)
        include_directories(BEFORE late/ /usr/include)
        remove_definitions(-fone)
        target_link_libraries(below PRIVATE visible)
        add_library(visible INTERFACE IMPORTED)
        target_compile_definitions(visible INTERFACE FROM_PARENT)
        target_link_libraries(top below)`,
      'sub/CMakeLists.txt': `
        set(CMAKE_INCLUDE_CURRENT_DIR ON)
        set(CMAKE_INCLUDE_CURRENT_DIR_IN_INTERFACE ON)
        link_libraries(dl)
        add_library(below below.c)`,
    }));

  for (const type of ['Debug', 'Release']) {
    it(`follows imported targets, configurations and languages in ${type}`, () =>
      buildsAsCMake(
        `
        add_library(Z::Z SHARED IMPORTED)
        set_target_properties(Z::Z PROPERTIES IMPORTED_CONFIGURATIONS "RELEASE;DEBUG"
          IMPORTED_LOCATION_DEBUG /z/libzd.so IMPORTED_LOCATION_RELEASE /z/libz.so
          INTERFACE_INCLUDE_DIRECTORIES /tmp INTERFACE_POSITION_INDEPENDENT_CODE ON
          INTERFACE_COMPILE_DEFINITIONS "$<$<CONFIG:Debug>:ZA;ZB>")
        add_library(Old STATIC IMPORTED)
        set_target_properties(Old PROPERTIES IMPORTED_LOCATION /o/libold.a IMPORTED_LINK_INTERFACE_LIBRARIES rt)
        add_library(own INTERFACE)
        target_include_directories(own INTERFACE own)
        add_executable(app a.c b.cpp c.h)
        target_link_libraries(app PRIVATE Z::Z own Old debug dbg optimized opt $<$<LINK_LANGUAGE:CXX>:cxx>)
        target_compile_options(app PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-fno-rtti> $<$<C_COMPILER_ID:GNU>:-Wextra>)
        target_compile_definitions(app PRIVATE NAME=$<TARGET_PROPERTY:NAME> FILE=$<TARGET_FILE_NAME:app>)
        `,
        [`-DCMAKE_BUILD_TYPE=${type}`],
      ));
  }

  for (const version of ['3.10', '3.25']) {
    it(`chooses the flags for standards and other properties under the policies of ${version}`, () =>
      buildsAsCMake({
        'CMakeLists.txt': `cmake_minimum_required(VERSION ${version})
          project(demo C CXX)
          foreach(standard 11 17 20)
            foreach(extensions ON OFF)
              foreach(required ON OFF)
                add_library(l\${standard}\${extensions}\${required} a.cpp)
                set_target_properties(l\${standard}\${extensions}\${required} PROPERTIES CXX_STANDARD \${standard}
                  CXX_EXTENSIONS \${extensions} CXX_STANDARD_REQUIRED \${required})
              endforeach()
            endforeach()
          endforeach()
          add_library(modern INTERFACE)
          target_compile_features(modern INTERFACE cxx_std_20 c_std_99)
          set(CMAKE_CXX_VISIBILITY_PRESET hidden)
          set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
          set(CMAKE_C_EXTENSIONS OFF)
          add_library(plugin MODULE a.cpp b.c)
          target_link_libraries(plugin modern)
          set_target_properties(plugin PROPERTIES DEFINE_SYMBOL BUILDING COMPILE_FLAGS "-a -b" COMPILE_WARNING_AS_ERROR ON)
          add_executable(pie c.c)
          set_target_properties(pie PROPERTIES POSITION_INDEPENDENT_CODE ON ENABLE_EXPORTS ON)
          set_property(SOURCE c.c PROPERTY COMPILE_DEFINITIONS ONLY_SOURCE)`,
      }));
  }

  it('finds generated sources, file sets and direct dependencies', () =>
    buildsAsCMake(`
      add_custom_command(OUTPUT absent.c COMMAND x)
      add_library(lib absent.c)
      target_sources(lib PUBLIC FILE_SET HEADERS BASE_DIRS inc FILES inc/lib.h)
      add_library(plugin plugin.c)
      target_compile_definitions(plugin INTERFACE PLUGIN)
      set_property(TARGET lib PROPERTY INTERFACE_LINK_LIBRARIES_DIRECT plugin)
      add_executable(app main.c text.h)
      set_source_files_properties(main.c PROPERTIES LANGUAGE CXX)
      target_link_libraries(app lib)
    `));
});
