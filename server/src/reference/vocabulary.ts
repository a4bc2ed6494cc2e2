/** The keywords that the manual names only in prose, by the placeholder that stands for them in a signature. */
import { LANGUAGES } from './names.ts';
import type { Vocabulary } from './notation.ts';

export function vocabularyOf(command: string, signature: string): Vocabulary {
  const firstKeyword = /[( ]([A-Z_]+)[ )]/.exec(signature)?.[1];
  const tables = [`${command} ${firstKeyword}`, command, '*'].flatMap((key) =>
    Object.hasOwn(EXPANSIONS, key) ? [EXPANSIONS[key]] : [],
  );
  const lookUp = (key: string): string | undefined => tables.find((table) => Object.hasOwn(table, key))?.[key];
  return {
    order: FIXED_ORDER.test(`${command} ${firstKeyword}`) ? 'fixed' : 'usual',
    isKeyword: (word) => KEYWORD.test(word),
    expand: (placeholder, after) => lookUp(`${after} ${placeholder}`) ?? lookUp(placeholder),
  };
}

const FIXED_ORDER = /^(set|foreach|add_library|target_(compile|include|link)_\w+) |^list TRANSFORM$/;
const KEYWORD = /^(@?[A-Z\d][A-Z\d_]*|debug|optimized|general|(AnyNewer|Same\w+|Exact)Version)$/;

/** Turns words with spaces between them into a choice in the manual's notation. */
function oneOf(words: string): string {
  return words.split(' ').join('|');
}

const PERMISSION = oneOf(
  'OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_WRITE GROUP_EXECUTE WORLD_READ WORLD_WRITE WORLD_EXECUTE SETUID SETGID',
);
const LANGUAGE = LANGUAGES.join('|');
const TRANSFER = `LOG <variable> | SHOW_PROGRESS | STATUS <variable> | TIMEOUT <seconds> | INACTIVITY_TIMEOUT <seconds>
  | USERPWD <credentials> | HTTPHEADER <header-line> | NETRC {IGNORED|OPTIONAL|REQUIRED} | NETRC_FILE <file>
  | TLS_VERSION <version> | TLS_VERIFY {ON|OFF} | TLS_CAINFO <file>`;
const FETCH = `GIT_REPOSITORY <url> | GIT_TAG <tag> | GIT_SHALLOW <bool> | GIT_PROGRESS <bool>
  | GIT_SUBMODULES <module>... | GIT_SUBMODULES_RECURSE <bool> | GIT_CONFIG <setting>... | GIT_REMOTE_NAME <name>
  | URL <url>... | URL_HASH <hash> | URL_MD5 <hash> | DOWNLOAD_NAME <name> | DOWNLOAD_EXTRACT_TIMESTAMP <bool>
  | DOWNLOAD_NO_EXTRACT <bool> | DOWNLOAD_NO_PROGRESS <bool> | DOWNLOAD_COMMAND <command>... | DOWNLOAD_DIR <dir>
  | TIMEOUT <seconds> | TLS_VERIFY <bool> | SVN_REPOSITORY <url> | SVN_REVISION <revision> | HG_REPOSITORY <url>
  | HG_TAG <tag> | UPDATE_COMMAND <command>... | UPDATE_DISCONNECTED <bool> | PATCH_COMMAND <command>...
  | SOURCE_DIR <dir> | BINARY_DIR <dir> | SOURCE_SUBDIR <dir>`;
const EXTERNAL_BUILD = `PREFIX <dir> | INSTALL_DIR <dir> | CONFIGURE_COMMAND <command>... | CMAKE_GENERATOR <name>
  | CMAKE_ARGS <arg>... | CMAKE_CACHE_ARGS <arg>... | BUILD_COMMAND <command>... | BUILD_IN_SOURCE <bool>
  | BUILD_ALWAYS <bool> | BUILD_BYPRODUCTS <file>... | INSTALL_COMMAND <command>... | TEST_COMMAND <command>...
  | COMMAND <command>... | LOG_DOWNLOAD <bool> | LOG_CONFIGURE <bool> | LOG_BUILD <bool> | LOG_INSTALL <bool>
  | LOG_OUTPUT_ON_FAILURE <bool> | DEPENDS <targets>... | EXCLUDE_FROM_ALL <bool> | STEP_TARGETS <step>...
  | LIST_SEPARATOR <separator>`;

/**
 * What placeholders stand for, by command or by command and first keyword. An inner key is a placeholder, optionally
 * preceded by its keyword.
 */
const EXPANSIONS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  '*': {
    '<HASH>': oneOf('MD5 SHA1 SHA224 SHA256 SHA384 SHA512 SHA3_224 SHA3_256 SHA3_384 SHA3_512'),
    '<permission>': PERMISSION,
    '<permissions>': PERMISSION,
    '<LANG>_STANDARD': 'C_STANDARD|CXX_STANDARD',
    '<LANG>_STANDARD_REQUIRED': 'C_STANDARD_REQUIRED|CXX_STANDARD_REQUIRED',
    '<LANG>_EXTENSIONS': 'C_EXTENSIONS|CXX_EXTENSIONS',
  },
  add_executable: { '<options>': '[WIN32|MACOSX_BUNDLE|EXCLUDE_FROM_ALL]' },
  add_library: { '<type>': oneOf('STATIC SHARED MODULE') },
  'add_library IMPORTED': { '<type>': oneOf('STATIC SHARED MODULE UNKNOWN OBJECT INTERFACE') },
  cmake_host_system_information: {
    'QUERY <key>': oneOf(
      'NUMBER_OF_LOGICAL_CORES NUMBER_OF_PHYSICAL_CORES HOSTNAME FQDN TOTAL_VIRTUAL_MEMORY AVAILABLE_VIRTUAL_MEMORY ' +
        'TOTAL_PHYSICAL_MEMORY AVAILABLE_PHYSICAL_MEMORY IS_64BIT PROCESSOR_NAME PROCESSOR_DESCRIPTION OS_NAME ' +
        'OS_RELEASE OS_VERSION OS_PLATFORM DISTRIB_INFO <key>',
    ),
  },
  'cmake_language DEFER': { '<options>': 'DIRECTORY <dir> | ID <id> | ID_VAR <var>' },
  create_test_sourcelist: { '<options>': 'EXTRA_INCLUDE <header> | FUNCTION <name>' },
  enable_language: { '<lang>': LANGUAGE },
  execute_process: {
    '<arguments>': '<arguments>...',
    '<where>': oneOf('STDERR STDOUT NONE'),
    'ENCODING <name>': oneOf('NONE AUTO ANSI OEM UTF-8'),
  },
  externalproject_add: { '<option>': `${FETCH} | ${EXTERNAL_BUILD}` },
  fetchcontent_declare: { '<contentOptions>': FETCH },
  'file ARCHIVE_CREATE': {
    '<format>': oneOf('7zip gnutar pax paxr raw zip'),
    '<compression>': oneOf('None BZip2 GZip XZ Zstd'),
  },
  'file DOWNLOAD': {
    '<options>': `${TRANSFER} | EXPECTED_HASH <hash> | EXPECTED_MD5 <hash> | RANGE_START <byte> | RANGE_END <byte>`,
  },
  'file STRINGS': {
    '<options>': `LENGTH_MAXIMUM <bytes> | LENGTH_MINIMUM <bytes> | LIMIT_COUNT <count> | LIMIT_INPUT <bytes>
      | LIMIT_OUTPUT <bytes> | NEWLINE_CONSUME | NO_HEX_CONVERSION | REGEX <regex>
      | ENCODING {UTF-8|UTF-16LE|UTF-16BE|UTF-32LE|UTF-32BE}`,
  },
  'file UPLOAD': { '<options>': TRANSFER },
  foreach: { '<items>': '<items>...', '<lists>': '<lists>...' },
  get_filename_component: {
    '<mode>': oneOf('DIRECTORY NAME EXT NAME_WE LAST_EXT NAME_WLE PATH ABSOLUTE REALPATH'),
  },
  install: {
    '<artifact-kind>': `${oneOf('ARCHIVE LIBRARY RUNTIME OBJECTS FRAMEWORK BUNDLE PUBLIC_HEADER PRIVATE_HEADER RESOURCE')}
      | FILE_SET <set-name> | CXX_MODULES_BMI`,
    '<artifact-option>': `DESTINATION <dir> | PERMISSIONS <permission>... | CONFIGURATIONS <config>...
      | COMPONENT <component> | NAMELINK_COMPONENT <component> | OPTIONAL | EXCLUDE_FROM_ALL | NAMELINK_ONLY
      | NAMELINK_SKIP`,
    '<match-rule>': 'PATTERN <pattern> | REGEX <regex>',
    '<match-option>': '[EXCLUDE | PERMISSIONS <permission>...]',
    'TYPE <type>': oneOf('BIN SBIN LIB INCLUDE SYSCONF SHAREDSTATE LOCALSTATE RUNSTATE DATA INFO LOCALE MAN DOC'),
  },
  'list SORT': {
    '<compare>': oneOf('STRING FILE_BASENAME NATURAL'),
    '<case>': oneOf('SENSITIVE INSENSITIVE'),
    '<order>': oneOf('ASCENDING DESCENDING'),
  },
  'list TRANSFORM': {
    '<ACTION>': `APPEND <value> | PREPEND <value> | TOLOWER | TOUPPER | STRIP | GENEX_STRIP
      | REPLACE <regex> <replacement>`,
    '<SELECTOR>': 'AT <index>... | FOR <start> <stop> [<step>] | REGEX <regex>',
  },
  math: { '<format>': oneOf('DECIMAL HEXADECIMAL') },
  message: {
    '<mode>': oneOf('STATUS WARNING FATAL_ERROR SEND_ERROR AUTHOR_WARNING DEPRECATION NOTICE VERBOSE DEBUG TRACE'),
    '<checkState>': oneOf('CHECK_START CHECK_PASS CHECK_FAIL'),
  },
  option: { value: 'ON|OFF|<value>' },
  project: { '<language-name>': `${LANGUAGE}|NONE` },
  separate_arguments: { '<mode>': oneOf('UNIX_COMMAND WINDOWS_COMMAND NATIVE_COMMAND') },
  set: { '<value>': '[<value>]', '<type>': oneOf('BOOL STRING PATH FILEPATH INTERNAL') },
  target_compile_features: {
    '<feature>': oneOf(
      'c_std_90 c_std_99 c_std_11 c_std_17 c_std_23 cxx_std_98 cxx_std_11 cxx_std_14 cxx_std_17 cxx_std_20 ' +
        'cxx_std_23 cxx_std_26 <feature>',
    ),
  },
  target_sources: { 'TYPE <type>': oneOf('HEADERS CXX_MODULES') },
};
