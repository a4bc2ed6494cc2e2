// The tokens that a regular expression cannot find: brackets, and the extent of a command that is never closed.

#include "tree_sitter/alloc.h"
#include "tree_sitter/parser.h"

enum Token {
  PLAIN_COMMAND,
  NAME,
  UNCLOSED_NAME,
  UNCLOSED_END,
  RECOVERED_QUOTED_ARGUMENT,
  UNCLOSED_QUOTED_ARGUMENT,
  BRACKET_ARGUMENT,
  UNCLOSED_BRACKET_ARGUMENT,
  BRACKET_COMMENT,
  UNCLOSED_BRACKET_COMMENT,
};

// A search for a closer may run to the end of the file, so a file of unclosed lines would take quadratic time.
// After MAX_LONG_MISSES searches have failed beyond SHORT_SEARCH characters, the rest stop there. A file that CMake
// accepts has no failed search.
enum { SHORT_SEARCH = 2048, MAX_LONG_MISSES = 16 };

typedef struct {
  uint8_t long_misses;
} Scanner;

typedef struct {
  TSLexer *lexer;
  Scanner *scanner;
  uint32_t distance;
} Reader;

static inline int32_t peek(const Reader *reader) { return reader->lexer->lookahead; }

static inline bool at_end(const Reader *reader) { return peek(reader) == 0 && reader->lexer->eof(reader->lexer); }

static inline void advance(Reader *reader) {
  reader->distance++;
  reader->lexer->advance(reader->lexer, false);
}

static inline bool take(Reader *reader, int32_t character) {
  if (peek(reader) != character) return false;
  advance(reader);
  return true;
}

static inline bool can_search(const Reader *reader) {
  return !at_end(reader) && (reader->distance < SHORT_SEARCH || reader->scanner->long_misses < MAX_LONG_MISSES);
}

static void count_miss(Reader *reader) {
  if (reader->distance >= SHORT_SEARCH && reader->scanner->long_misses < MAX_LONG_MISSES) {
    reader->scanner->long_misses++;
  }
}

static void end_token(Reader *reader) { reader->lexer->mark_end(reader->lexer); }

static bool emit(Reader *reader, enum Token token) {
  reader->lexer->result_symbol = token;
  return true;
}

static inline bool is_blank(int32_t c) { return c == ' ' || c == '\t' || c == '\r'; }
static inline bool is_space(int32_t c) { return is_blank(c) || c == '\n'; }
static inline bool is_line_end(int32_t c) { return c == '\r' || c == '\n'; }
static inline bool starts_name(int32_t c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
static inline bool continues_name(int32_t c) { return starts_name(c) || (c >= '0' && c <= '9'); }

static void pass_blanks(Reader *reader) {
  while (is_blank(peek(reader))) advance(reader);
}

static void pass_name(Reader *reader) {
  while (continues_name(peek(reader))) advance(reader);
}

// The number of `=` in the bracket that opens here, or -1 if none does.
static int32_t open_bracket(Reader *reader) {
  if (!take(reader, '[')) return -1;
  int32_t level = 0;
  while (take(reader, '=')) level++;
  return take(reader, '[') ? level : -1;
}

// Moves on by at least one character, and tells whether that passed the closer.
static bool step_in_bracket(Reader *reader, int32_t level) {
  if (!take(reader, ']')) {
    advance(reader);
    return false;
  }
  int32_t found = 0;
  while (take(reader, '=')) found++;
  return found == level && take(reader, ']');
}

static bool close_bracket(Reader *reader, int32_t level) {
  while (can_search(reader)) {
    if (step_in_bracket(reader, level)) return true;
  }
  return false;
}

// An unclosed bracket takes the rest of its line.
static bool scan_bracket(Reader *reader, enum Token closed, enum Token unclosed) {
  int32_t level = open_bracket(reader);
  if (level < 0) return false;
  bool is_closed = false;
  while (!is_closed && !at_end(reader) && !is_line_end(peek(reader))) is_closed = step_in_bracket(reader, level);
  end_token(reader);
  if (is_closed || close_bracket(reader, level)) {
    end_token(reader);
    return emit(reader, closed);
  }
  count_miss(reader);
  return emit(reader, unclosed);
}

typedef struct {
  bool spans_lines;
  // Whether it could be part of an unquoted argument, as in -DA="b c".
  bool embeddable;
} Quotation;

static Quotation pass_quotation(Reader *reader) {
  Quotation quotation = {.spans_lines = false, .embeddable = true};
  while (can_search(reader) && !take(reader, '"')) {
    int32_t c = peek(reader);
    advance(reader);
    if (c == '\\') {
      if (is_line_end(peek(reader))) quotation.embeddable = false;
      advance(reader);
    } else if (c == '$' && take(reader, '(')) {
      pass_name(reader);
      if (!take(reader, ')')) quotation.embeddable = false;
    } else if (c == '(' || c == ')' || c == '#' || is_line_end(c)) {
      quotation.embeddable = false;
      if (c == '\n') quotation.spans_lines = true;
    }
  }
  return quotation;
}

static void pass_comment(Reader *reader) {
  int32_t level = open_bracket(reader);
  if (level >= 0) {
    close_bracket(reader, level);
  } else {
    while (!at_end(reader) && peek(reader) != '\n') advance(reader);
  }
}

// Follows CMake to the `)` of the command whose `(` was just passed, and tells which token begins that command.
static enum Token classify_command(Reader *reader) {
  bool plain = true;
  uint32_t depth = 1;
  bool in_word = false; // `[[` opens a bracket only at the start of an argument.
  bool quoted_lines = false;
  while (depth > 0) {
    if (!can_search(reader)) return UNCLOSED_NAME;
    int32_t c = peek(reader);
    if (c == '#' || c == '\\' || c == (in_word ? '"' : '[')) plain = false;
    if (c == '[' && !in_word) {
      int32_t level = open_bracket(reader);
      in_word = level < 0;
      if (level >= 0) close_bracket(reader, level);
      continue;
    }
    advance(reader);
    if (c == '"') {
      Quotation quotation = pass_quotation(reader);
      in_word = in_word && quotation.embeddable;
      quoted_lines = quoted_lines || quotation.spans_lines;
    } else if (c == '#') {
      pass_comment(reader);
      in_word = false;
    } else if (c == '$' && take(reader, '(')) {
      plain = false;
      in_word = continues_name(peek(reader));
      pass_name(reader);
      if (take(reader, ')')) in_word = true;
      else depth++;
    } else if (c == '\\') {
      in_word = !is_line_end(peek(reader));
      advance(reader);
    } else {
      if (c == '(') depth++;
      if (c == ')') depth--;
      in_word = c != '(' && c != ')' && !is_space(c);
    }
  }
  if (!quoted_lines) return plain && reader->distance < SHORT_SEARCH ? PLAIN_COMMAND : NAME;
  // After a missing quote, code and strings change places. A `)` with more text behind it came from a string.
  pass_blanks(reader);
  return at_end(reader) || peek(reader) == '\n' || peek(reader) == '#' ? NAME : UNCLOSED_NAME;
}

static bool scan_name(Reader *reader) {
  pass_name(reader);
  end_token(reader);
  pass_blanks(reader);
  if (!take(reader, '(')) return false;
  enum Token token = classify_command(reader);
  if (token == PLAIN_COMMAND) end_token(reader);
  if (token == UNCLOSED_NAME) count_miss(reader);
  return emit(reader, token);
}

// In an unclosed command, a quote on a later line ends the argument only if it does not look like an opening one.
static bool scan_doubtful_quotation(Reader *reader) {
  advance(reader);
  bool first_line = true;
  bool line_is_blank = false;
  bool may_open = false;
  while (!at_end(reader) && peek(reader) != '"') {
    int32_t c = peek(reader);
    if (first_line && is_line_end(c)) {
      end_token(reader);
      first_line = false;
    }
    advance(reader);
    if (c == '\\' && !is_line_end(peek(reader))) advance(reader);
    line_is_blank = c == '\n' || (line_is_blank && is_blank(c));
    may_open = !line_is_blank && (is_blank(c) || c == '(' || c == '=');
  }
  bool closed = take(reader, '"');
  if (closed && !first_line) closed = !may_open && (at_end(reader) || is_space(peek(reader)) || peek(reader) == ')');
  if (closed || first_line) end_token(reader);
  return emit(reader, closed ? RECOVERED_QUOTED_ARGUMENT : UNCLOSED_QUOTED_ARGUMENT);
}

// `name(` at the start of a line, unless it continues a condition.
static bool starts_command(Reader *reader) {
  if (!starts_name(peek(reader))) return false;
  uint32_t word = 0;
  for (; continues_name(peek(reader)); advance(reader)) {
    if (word >> 24 == 0) word = word << 8 | peek(reader);
  }
  if (word == ('A' << 16 | 'N' << 8 | 'D') || word == ('N' << 16 | 'O' << 8 | 'T') || word == ('O' << 8 | 'R')) {
    return false;
  }
  pass_blanks(reader);
  return peek(reader) == '(';
}

bool tree_sitter_cmake_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
  Reader reader = {.lexer = lexer, .scanner = payload, .distance = 0};
  bool new_line = false;
  while (is_space(lexer->lookahead)) {
    new_line = new_line || lexer->lookahead == '\n';
    lexer->advance(lexer, true);
  }
  int32_t c = lexer->lookahead;
  if (take(&reader, '#')) return scan_bracket(&reader, BRACKET_COMMENT, UNCLOSED_BRACKET_COMMENT);
  if (valid[NAME]) return starts_name(c) && scan_name(&reader);
  if (c == '[') return scan_bracket(&reader, BRACKET_ARGUMENT, UNCLOSED_BRACKET_ARGUMENT);
  if (!valid[UNCLOSED_END]) return false;
  if (c == '"') return scan_doubtful_quotation(&reader);
  end_token(&reader);
  return (at_end(&reader) || (new_line && starts_command(&reader))) && emit(&reader, UNCLOSED_END);
}

void *tree_sitter_cmake_external_scanner_create(void) { return ts_calloc(1, sizeof(Scanner)); }

void tree_sitter_cmake_external_scanner_destroy(void *payload) { ts_free(payload); }

unsigned tree_sitter_cmake_external_scanner_serialize(void *payload, char *buffer) {
  uint8_t misses = ((Scanner *)payload)->long_misses;
  buffer[0] = (char)misses;
  return misses > 0;
}

void tree_sitter_cmake_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
  ((Scanner *)payload)->long_misses = length > 0 ? (uint8_t)buffer[0] : 0;
}
