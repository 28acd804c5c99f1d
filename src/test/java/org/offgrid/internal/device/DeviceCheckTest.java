package org.offgrid.internal.device;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import org.junit.jupiter.api.Test;
import org.offgrid.Engine;
import org.offgrid.task.DeviceException;

class DeviceCheckTest extends OnDevice {
  @Test
  void aSoundDevicePassesAndOneWithTheWrongSignDoesNot() {
    Device faulty =
        (Device)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Device.class},
                (proxy, method, arguments) -> {
                  if (method.getName().equals("planGridFft")) {
                    arguments[4] = -(int) arguments[4];
                  }
                  return method.invoke(device, arguments);
                });
    try (Engine cpu = Engine.cpu(1)) {
      DeviceCheck.requireAgreement(device, Bridge.device(cpu));
      assertThatThrownBy(() -> DeviceCheck.requireAgreement(faulty, Bridge.device(cpu)))
          .isInstanceOf(DeviceException.class)
          .hasMessageContaining("differs from the CPU's");
    }
  }
}
