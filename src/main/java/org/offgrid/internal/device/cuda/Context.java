package org.offgrid.internal.device.cuda;

import static org.offgrid.internal.device.cuda.Status.check;

import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import jcuda.driver.CUcontext;
import jcuda.driver.CUresult;
import jcuda.driver.CUstream;
import jcuda.driver.CUstream_flags;
import jcuda.driver.JCudaDriver;
import org.offgrid.internal.device.Resource;

/**
 * One engine's hold on a GPU: the primary context, a stream that orders all its work, and whatever
 * it has made there.
 *
 * <p>Every driver call goes through {@link #run} or {@link #call}. They let one thread in at a
 * time, make the context current, and put the caller's back afterwards.
 */
final class Context implements Resource {
  final Gpu gpu;
  final CUstream stream = new CUstream();

  private final CUcontext handle = new CUcontext();
  private final Set<Resource> owned = new LinkedHashSet<>();
  private boolean closed;
  private boolean warned;

  Context(Gpu gpu) {
    this.gpu = gpu;
    check(JCudaDriver.cuDevicePrimaryCtxRetain(handle, gpu.handle()), "opening " + gpu);
    try {
      run(
          () ->
              check(
                  JCudaDriver.cuStreamCreate(stream, CUstream_flags.CU_STREAM_NON_BLOCKING),
                  "cuStreamCreate"));
    } catch (RuntimeException e) {
      warn(JCudaDriver.cuDevicePrimaryCtxRelease(gpu.handle()), "the context");
      throw e;
    }
  }

  void run(Runnable action) {
    call(
        () -> {
          action.run();
          return this;
        });
  }

  synchronized <T> T call(Supplier<T> action) {
    if (closed) {
      throw new IllegalStateException("the engine is closed");
    }
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the thread was interrupted");
    }
    check(JCudaDriver.cuCtxPushCurrent(handle), "cuCtxPushCurrent");
    try {
      return action.get();
    } finally {
      warn(JCudaDriver.cuCtxPopCurrent(new CUcontext()), "the current context");
    }
  }

  /** Waits for the stream. A fault in an earlier kernel is reported here. */
  void synchronize() {
    run(() -> check(JCudaDriver.cuStreamSynchronize(stream), "work on the GPU"));
  }

  /**
   * Takes over something just made in this context. It is destroyed once, after the work queued
   * before, when the result or the context is closed.
   *
   * @param destroy returns a status that is 0 for success
   */
  synchronized Resource own(String name, IntSupplier destroy) {
    Resource resource =
        new Resource() {
          @Override
          public void close() {
            synchronized (Context.this) {
              if (owned.remove(this)) {
                release(name, destroy);
              }
            }
          }
        };
    owned.add(resource);
    return resource;
  }

  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    List<Resource> remaining = new ArrayList<>(owned);
    for (int i = remaining.size() - 1; i >= 0; i--) {
      remaining.get(i).close();
    }
    release("the stream", () -> JCudaDriver.cuStreamDestroy(stream));
    warn(JCudaDriver.cuDevicePrimaryCtxRelease(gpu.handle()), "the context");
  }

  /** Never throws: it runs while other failures unwind, and on interrupted threads. */
  private void release(String name, IntSupplier destroy) {
    if (warn(JCudaDriver.cuCtxPushCurrent(handle), name)) {
      // A fault stays in the context, so whoever next waits for a result still hears of it.
      warn(JCudaDriver.cuStreamSynchronize(stream), name);
      warn(destroy.getAsInt(), name);
      warn(JCudaDriver.cuCtxPopCurrent(new CUcontext()), name);
    }
  }

  /** Logs the first failure to clean up, since one fault fails every later call too. */
  private boolean warn(int status, String name) {
    if (status != CUresult.CUDA_SUCCESS && !warned) {
      warned = true;
      Cuda.LOG.log(Level.WARNING, "releasing " + name + " on the GPU failed with status " + status);
    }
    return status == CUresult.CUDA_SUCCESS;
  }
}
