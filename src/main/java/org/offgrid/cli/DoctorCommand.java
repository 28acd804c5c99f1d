package org.offgrid.cli;

import java.nio.charset.StandardCharsets;
import org.offgrid.Engine;
import org.offgrid.cli.common.ExitStatus;
import picocli.CommandLine.Command;

@Command(
    name = "doctor",
    description =
        "Report on vector support, NVIDIA's libraries and each GPU, and what to do about them.",
    footerHeading = "%nExample:%n",
    footer = "  offgrid doctor")
final class DoctorCommand {
  int run(Surroundings surroundings) {
    String report = Engine.diagnose() + "\n";
    surroundings.print(out -> out.write(report.getBytes(StandardCharsets.UTF_8)));
    return ExitStatus.DONE;
  }
}
