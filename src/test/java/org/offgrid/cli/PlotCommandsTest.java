package org.offgrid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.offgrid.io.NumericArray;

class PlotCommandsTest extends CommandTestBase {
  @ParameterizedTest
  @ValueSource(strings = {"7", "1,6", "5,4,3"})
  void modesLookTheSameInEitherOrderAndPointsAreDrawn(String modes) throws IOException {
    int dimensions = modes.split(",", -1).length;
    save("x.npy", NumericArray.real(uniform(20 * dimensions, 3), 20, dimensions));
    save("c.npy", NumericArray.complex(uniform(2 * 2 * 20, 1), 2, 20));
    String adjoint = "nfft adjoint --points x.npy --values c.npy --out F.npy --modes " + modes;
    succeed(adjoint + " --plot centred.png");
    succeed(adjoint + " --plot fft.PNG --mode-order fft");
    assertThat(folder.resolve("fft.PNG")).hasSameBinaryContentAs(folder.resolve("centred.png"));
    succeed("nfft forward --points x.npy --coefficients F.npy --plot points.png");
    assertThat(ImageIO.read(folder.resolve("points.png").toFile()).getWidth()).isGreaterThan(500);
  }

  @Test
  void noPointsGiveAnEmptyPlot() throws IOException {
    save("x.npy", NumericArray.real(new double[0], 0, 2));
    save("F.npy", NumericArray.real(new double[4], 2, 2));
    assertThat(succeed("nfft forward --points x.npy --coefficients F.npy --plot p.png").out())
        .isEmpty();
    assertThat(folder.resolve("p.png")).isNotEmptyFile();
  }
}
