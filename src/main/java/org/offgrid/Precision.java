package org.offgrid;

/** The floating-point type in which an operator stores and computes its values. */
public enum Precision {
  /** 64 bits: transforms reach about 10⁻¹⁴. */
  DOUBLE,
  /** 32 bits: half the memory, and transforms reach about 10⁻⁶. */
  FLOAT
}
