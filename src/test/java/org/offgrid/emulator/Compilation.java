package org.offgrid.emulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import jcuda.nvrtc.JNvrtc;
import jcuda.nvrtc.nvrtcProgram;

/** What NVRTC made of a source. */
record Compilation(int status, String log, String ptx) {
  static Compilation of(String source, Map<String, String> headers, String... options) {
    nvrtcProgram program = new nvrtcProgram();
    String[] texts = headers.values().toArray(String[]::new);
    String[] names = headers.keySet().toArray(String[]::new);
    assertThat(JNvrtc.nvrtcCreateProgram(program, source, "test.cu", names.length, texts, names))
        .isZero();
    int status = JNvrtc.nvrtcCompileProgram(program, options.length, options);
    String[] log = new String[1];
    String[] ptx = new String[1];
    assertThat(JNvrtc.nvrtcGetProgramLog(program, log)).isZero();
    assertThat(JNvrtc.nvrtcGetPTX(program, ptx)).isZero();
    assertThat(JNvrtc.nvrtcDestroyProgram(program)).isZero();
    return new Compilation(status, log[0], ptx[0]);
  }

  static String ptx(String source) {
    Compilation result = of(source, Map.of(), "--gpu-architecture=compute_60", "--std=c++17");
    assertThat(result.status()).as(result.log()).isZero();
    return result.ptx();
  }
}
