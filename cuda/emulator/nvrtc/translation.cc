#include "nvrtc/translation.h"

#include <algorithm>
#include <cctype>
#include <vector>

namespace emulator {
namespace {

struct Token {
  std::string space;  // what comes before it, directives included
  std::string text;
};

bool InWord(char c) { return std::isalnum(static_cast<unsigned char>(c)) || c == '_'; }

std::size_t EndOfToken(const std::string& text, std::size_t at) {
  char first = text[at++];
  if (first == '"' || first == '\'') {
    while (at < text.size() && text[at] != first && text[at] != '\n')
      at += text[at] == '\\' ? 2 : 1;
    return std::min(at + 1, text.size());
  }
  if (first == 'R' && text.compare(at, 2, "\"(") == 0) {
    return std::min(text.find(")\"", at), text.size() - 2) + 2;
  }
  bool number = std::isdigit(static_cast<unsigned char>(first));
  while (InWord(first) && (InWord(text[at]) || (number && text[at] == '\''))) ++at;
  return at;
}

// The last token is empty.
std::vector<Token> Split(const std::string& text) {
  std::vector<Token> tokens(1);
  for (std::size_t at = 0, end; at < text.size(); at = end) {
    if (text[at] == '#' || std::isspace(static_cast<unsigned char>(text[at]))) {
      end = text[at] == '#' ? std::min(text.find('\n', at), text.size()) : at + 1;
      tokens.back().space.append(text, at, end - at);
    } else {
      end = EndOfToken(text, at);
      tokens.back().text.assign(text, at, end - at);
      tokens.emplace_back();
    }
  }
  return tokens;
}

class Translator {
 public:
  explicit Translator(const std::string& text) : tokens_(Split(text)), end_(tokens_.size() - 1) {}

  std::string Run() {
    for (std::size_t at = 0; at < end_; ++at) {
      if (Is(at, "__shared__")) RewriteShared(at);
      if (Is(at, "__global__")) RewriteKernel(at);
    }
    std::string text;
    for (const Token& token : tokens_) text += token.space + token.text;
    return text;
  }

 private:
  bool Is(std::size_t at, const char* text) const { return at < end_ && tokens_[at].text == text; }

  // Rewritten tokens have grown, so this looks at the last character.
  bool EndsStatement(std::size_t at) const {
    const std::string& text = tokens_[at].text;
    return !text.empty() && (text.back() == ';' || text.back() == '{' || text.back() == '}');
  }

  std::size_t Closing(std::size_t open, const char* close) const {
    int depth = 0;
    for (std::size_t at = open; at < end_; ++at) {
      depth += (tokens_[at].text == tokens_[open].text) - Is(at, close);
      if (depth == 0) return at;
    }
    return end_;
  }

  // Removes __launch_bounds__(...) and returns what stood in its brackets.
  std::string TakeLaunchBounds(std::size_t at) {
    std::size_t close = Closing(at + 1, ")");
    std::string bounds;
    for (std::size_t i = at; i <= close; ++i) {
      if (i > at + 1 && i < close)
        bounds += (tokens_[i].space.empty() ? "" : " ") + tokens_[i].text;
      tokens_[i].text.clear();
    }
    return bounds;
  }

  void RewriteKernel(std::size_t at) {
    // Flattening puts each use of shared memory inside the kernel that it counts against.
    tokens_[at].text = "__attribute__((visibility(\"default\"), flatten, noipa))";
    std::string bounds;
    for (++at; at < end_ && !Is(at, "("); ++at) {
      if (Is(at, "__launch_bounds__")) bounds = TakeLaunchBounds(at);
    }
    std::string name = tokens_[at - 1].text;
    std::size_t body = Closing(at, ")") + 1;
    if (!Is(body, "{")) return;
    tokens_[Closing(body, "}")].text +=
        " extern \"C\" __attribute__((visibility(\"default\"))) constexpr ::emulator::Entry<&" +
        name + ">::Description emulator_kernel_" + name + "{" + bounds + "};";
  }

  // The positions of the names that a declaration declares, and last that of its semicolon.
  std::vector<std::size_t> Declarators(std::size_t at) const {
    std::vector<std::size_t> found;
    std::size_t name = at;
    for (int angles = 0; at < end_; ++at) {
      angles += Is(at, "<") - Is(at, ">");
      if (Is(at, "[")) {
        at = Closing(at, "]");
      } else if (Is(at, "(")) {
        at = Closing(at, ")");
      } else if (Is(at, ";")) {
        found.insert(found.end(), {name, at});
        return found;
      } else if (Is(at, ",") && angles == 0) {
        found.push_back(name);
      } else if (InWord(tokens_[at].text[0]) && !Is(at, "__attribute__")) {
        name = at;
      }
    }
    return {};
  }

  // The declaration becomes a typedef, which saves parsing its type.
  void RewriteShared(std::size_t at) {
    std::vector<std::size_t> names = Declarators(at);
    if (names.empty()) return;
    std::string& semicolon = tokens_[names.back()].text;
    names.pop_back();
    bool dynamic = false;
    for (std::size_t i = names[0]; i-- > 0 && !EndsStatement(i);) {
      dynamic |= Is(i, "extern");
      if (Is(i, "extern") || Is(i, "static")) tokens_[i].text.clear();
    }
    tokens_[at].text = "typedef";
    for (std::size_t position : names) {
      std::string name = tokens_[position].text;
      std::string type = tokens_[position].text = "emulator_type_" + name;
      std::string storage = "emulator_storage_" + name;
      if (dynamic) {
        semicolon += " static const auto " + name + " = (typename ::emulator::Element<" + type +
                     ">::Pointer) emulator_dynamic_shared;";
      } else {
        semicolon += " static ::emulator::Shared<" + type + ", __alignof__(" + type + ")> " +
                     storage + "; static constexpr auto& " + name + " = " + storage +
                     ".value; const int emulator_use_" + name + " = ::emulator::RecordUse<" +
                     storage + ">();";
      }
    }
  }

  std::vector<Token> tokens_;
  std::size_t end_;
};

}  // namespace

std::string Translate(const std::string& preprocessed) { return Translator(preprocessed).Run(); }

}  // namespace emulator
