package org.offgrid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

class DemoCommandTest extends CommandTestBase {
  @Test
  void thePhantomIsReconstructedAndDrawn() throws IOException {
    Run run = succeed("demo --out image.npy");
    String error = run.out().replaceFirst("(?s).*against the phantom: ([\\d.]+).*", "$1");
    assertThat(Double.parseDouble(error)).isLessThan(0.08);
    assertThat(ImageIO.read(folder.resolve("phantom.png").toFile()).getWidth()).isGreaterThan(640);

    // The densities of the published table, at places that tell left from right and up from down.
    double[] image = load("image.npy").doubles();
    double[][] places = {
      {0, 0.35, 0.3}, {0, -0.35, 0.2}, {-0.32, 0.33, 0}, {0.36, 0.36, 0.2}, {0.9, 0.9, 0}
    };
    for (double[] place : places) {
      int pixel =
          (int) Math.round(128 + 128 * place[0]) * 256 + (int) Math.round(128 + 128 * place[1]);
      assertThat(image[pixel]).isCloseTo(place[2], within(0.02));
    }
  }
}
