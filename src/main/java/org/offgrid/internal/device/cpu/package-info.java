/** The primitives on the CPU. Not API. */
@NullMarked
package org.offgrid.internal.device.cpu;

import org.jspecify.annotations.NullMarked;
