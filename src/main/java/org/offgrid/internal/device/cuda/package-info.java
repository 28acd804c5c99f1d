/** The primitives on an NVIDIA GPU, through JCuda and JCufft. Not API. */
@NullMarked
package org.offgrid.internal.device.cuda;

import org.jspecify.annotations.NullMarked;
