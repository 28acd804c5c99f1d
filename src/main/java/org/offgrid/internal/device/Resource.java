package org.offgrid.internal.device;

/** Something that holds device memory. Closing it twice, or after its device, is harmless. */
public interface Resource extends AutoCloseable {
  @Override
  void close();
}
