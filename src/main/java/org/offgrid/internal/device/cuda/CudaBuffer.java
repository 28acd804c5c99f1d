package org.offgrid.internal.device.cuda;

import org.offgrid.internal.device.Buffer;
import org.offgrid.internal.device.Resource;
import org.offgrid.internal.device.Scalar;

/** A range of GPU memory, with the allocation to free if it owns one. */
record CudaBuffer(
    Transfers transfers, Scalar scalar, long address, long length, Resource allocation)
    implements Buffer {

  static long address(Buffer buffer) {
    return ((CudaBuffer) buffer).address;
  }

  static long bytes(Buffer buffer) {
    return buffer.length() * buffer.scalar().bytes();
  }

  @Override
  public Buffer slice(long offset, long count) {
    return new CudaBuffer(transfers, scalar, address + offset * scalar.bytes(), count, () -> {});
  }

  @Override
  public void upload(double[] host) {
    transfers.upload(
        address,
        host.length,
        Double.BYTES,
        (to, first, count) -> to.asDoubleBuffer().put(host, first, count));
  }

  @Override
  public void upload(float[] host) {
    transfers.upload(
        address,
        host.length,
        Float.BYTES,
        (to, first, count) -> to.asFloatBuffer().put(host, first, count));
  }

  @Override
  public void download(double[] host) {
    transfers.download(
        address,
        host.length,
        Double.BYTES,
        (from, first, count) -> from.asDoubleBuffer().get(host, first, count));
  }

  @Override
  public void download(float[] host) {
    transfers.download(
        address,
        host.length,
        Float.BYTES,
        (from, first, count) -> from.asFloatBuffer().get(host, first, count));
  }

  @Override
  public void close() {
    allocation.close();
  }
}
