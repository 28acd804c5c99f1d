/** The primitives from which every transform is composed. Not API. */
@NullMarked
package org.offgrid.internal.device;

import org.jspecify.annotations.NullMarked;
