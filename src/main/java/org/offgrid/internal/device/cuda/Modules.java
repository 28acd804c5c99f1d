package org.offgrid.internal.device.cuda;

import static org.offgrid.internal.device.cuda.Status.check;

import java.util.HashMap;
import java.util.Map;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import jcuda.driver.JCudaDriver;

/** The kernels that an engine has loaded. Each variant is compiled when it is first asked for. */
final class Modules {
  private record Name(Variant variant, String function) {}

  private final Context context;
  private final KernelCompiler compiler;
  private final Map<Variant, CUmodule> modules = new HashMap<>();
  private final Map<Name, Kernel> kernels = new HashMap<>();

  Modules(Context context, KernelCompiler compiler) {
    this.context = context;
    this.compiler = compiler;
  }

  Kernel kernel(Variant variant, String function) {
    return context.call(() -> kernels.computeIfAbsent(new Name(variant, function), this::find));
  }

  private Kernel find(Name name) {
    CUfunction function = new CUfunction();
    CUmodule module = modules.computeIfAbsent(name.variant(), this::load);
    check(
        JCudaDriver.cuModuleGetFunction(function, module, name.function()),
        "finding the kernel " + name.function());
    return new Kernel(context, function, name.function());
  }

  private CUmodule load(Variant variant) {
    CUmodule module = new CUmodule();
    check(JCudaDriver.cuModuleLoadData(module, compiler.ptx(variant)), "loading " + variant);
    context.own("a module", () -> JCudaDriver.cuModuleUnload(module));
    return module;
  }
}
