/**
 * Reads and writes arrays as NumPy {@code .npy} files and text tables. Start at {@link
 * org.offgrid.io.ArrayFiles}.
 */
@NullMarked
package org.offgrid.io;

import org.jspecify.annotations.NullMarked;
