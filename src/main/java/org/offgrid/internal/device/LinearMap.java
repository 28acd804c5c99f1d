package org.offgrid.internal.device;

/** A planned linear map between buffers. Both directions overwrite all of the output. */
public interface LinearMap extends Resource {
  void forward(Buffer in, Buffer out);

  void adjoint(Buffer in, Buffer out);
}
