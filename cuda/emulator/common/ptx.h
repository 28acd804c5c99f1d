// The emulator's stand-in for PTX: a few lines of header, then a shared object in hexadecimal.
#pragma once

#include <cstdint>
#include <cstdio>
#include <optional>
#include <string>
#include <string_view>

namespace emulator {

struct Ptx {
  int architecture;  // 86 for compute_86
  std::string shared_object;
};

// FNV-1a.
inline std::uint64_t Hash(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (unsigned char byte : bytes) hash = (hash ^ byte) * 0x100000001b3;
  return hash;
}

inline bool HostHasFma() { return __builtin_cpu_supports("fma"); }

// Text from another build, or for another kind of processor, does not start with this.
inline std::string PtxPreamble() {
  return std::string("// Host code for Offgrid's CUDA emulator; no GPU can run it.\n") +
         ".build " EMULATOR_BUILD_ID + (HostHasFma() ? " fma" : "") + "\n.target sm_";
}

inline std::string EncodePtx(const Ptx& ptx) {
  std::string text = PtxPreamble() + std::to_string(ptx.architecture) + "\n.checksum " +
                     std::to_string(Hash(ptx.shared_object)) + "\n.object ";
  for (unsigned char byte : ptx.shared_object) {
    text += "0123456789abcdef"[byte >> 4];
    text += "0123456789abcdef"[byte & 15];
  }
  return text + "\n";
}

// Empty unless the text is, to the byte, what EncodePtx gives.
inline std::optional<Ptx> DecodePtx(const std::string& text) {
  std::string preamble = PtxPreamble();
  if (text.compare(0, preamble.size(), preamble) != 0) return std::nullopt;
  Ptx ptx{};
  int header = 0;
  std::sscanf(&text[preamble.size()], "%3d .checksum %*20s .object %n", &ptx.architecture, &header);
  if (header == 0) return std::nullopt;
  auto digit = [&](std::size_t at) { return text[at] - (text[at] <= '9' ? '0' : 'a' - 10); };
  for (std::size_t at = preamble.size() + header; at + 1 < text.size(); at += 2) {
    ptx.shared_object += static_cast<char>(16 * digit(at) + digit(at + 1));
  }
  if (EncodePtx(ptx) != text) return std::nullopt;
  return ptx;
}

}  // namespace emulator
