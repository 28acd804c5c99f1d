/** PNG plots of results. Only this package uses AWT and JFreeChart. */
@NullMarked
package org.offgrid.cli.plot;

import org.jspecify.annotations.NullMarked;
