/** The nonequispaced fast Fourier transform and its type 3 relative. */
@NullMarked
package org.offgrid.nfft;

import org.jspecify.annotations.NullMarked;
