/**
 * cmake-language(7) as a flat run of commands and comments. Blocks and `${}` references are built later, in
 * server/src/syntax.
 *
 * Every text has a parse: broken input has node types of its own. So tree-sitter's error recovery, whose outcome
 * can depend on the order of edits, never runs.
 *
 * A command of nothing but words, quoted arguments and parentheses is one `plain_command` token, which the reader
 * splits at white space. Most commands are such, and the time goes by the number of nodes.
 */

const PLAIN = choice(/[^ \t\r\n()#\\"\[=]/, /\\[^\r\n]/);
const MAKE_VARIABLE = /\$\([A-Za-z0-9_]*\)/;
const EMBEDDED_QUOTES = seq('"', repeat(choice(PLAIN, MAKE_VARIABLE, /[ \t\[=]/)), '"');
const LEGACY = choice(PLAIN, MAKE_VARIABLE, EMBEDDED_QUOTES);

export default grammar({
  name: 'cmake',

  extras: () => [/[ \t\r\n]/],

  // In the order of `enum Token` in src/scanner.c.
  externals: ($) => [
    $.plain_command,
    $.name,
    $._unclosed_name,
    $._unclosed_end,
    $._recovered_quoted_argument,
    $.unclosed_quoted_argument,
    $.bracket_argument,
    $.unclosed_bracket_argument,
    $.bracket_comment,
    $.unclosed_bracket_comment,
  ],

  inline: ($) => [$._comment, $._element, $._common_element],

  rules: {
    list_file: ($) => repeat(choice($.plain_command, $.command, $.unclosed_command, $._comment, $.stray_text)),

    command: ($) => seq($.name, '(', repeat($._element), ')'),

    unclosed_command: ($) =>
      seq(
        alias($._unclosed_name, $.name),
        repeat(
          choice(
            $._common_element,
            alias($._recovered_quoted_argument, $.quoted_argument),
            $.unclosed_quoted_argument,
            $.unclosed_bracket_argument,
            '(',
            ')',
          ),
        ),
        $._unclosed_end,
      ),

    _element: ($) => choice($._common_element, $.quoted_argument, $._parentheses),
    _common_element: ($) => choice($.unquoted_argument, $.bracket_argument, $._comment, $.stray_backslash),
    _parentheses: ($) => seq('(', repeat($._element), ')'),
    _comment: ($) => choice($.line_comment, $.bracket_comment, $.unclosed_bracket_comment),

    // Old projects write -DA="b c" and $(MAKE_VARIABLE), and CMake keeps each as one argument.
    unquoted_argument: () =>
      token(choice('[', seq(choice(PLAIN, MAKE_VARIABLE, '=', seq(/\[=*/, LEGACY)), repeat(choice(LEGACY, '[', '='))))),

    quoted_argument: () => /"([^"\\]|\\(.|\n))*"/,
    line_comment: () => /#[^\n]*/,
    stray_backslash: () => '\\',
    stray_text: () => /[^ \t\r\n#][^\r\n]*/,
  },
});
