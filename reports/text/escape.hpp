// Users' text stays text in every format.
#pragma once

#include <string>
#include <string_view>

namespace nsverify {

/// Valid UTF-8 on one line, without control characters.
std::string printable(std::string_view text);

std::string markdown_text(std::string_view text);
std::string markdown_code_block(std::string_view text, std::string_view language);

/// RFC 4180. Text that a spreadsheet would run as a formula gets an apostrophe before it.
std::string csv_text(std::string_view text);

std::string xml_text(std::string_view text);

/// The text goes in single quotes, within which gnuplot runs no commands.
std::string gnuplot_string(std::string_view text);

/// One word of a POSIX shell.
std::string shell_word(std::string_view text);

/// Letters, digits, '-', '_' and inner dots only.
std::string file_name_part(std::string_view text);

}  // namespace nsverify
