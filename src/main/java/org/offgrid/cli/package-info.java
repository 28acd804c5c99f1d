/** The command line. Its flags are API; its classes are not. */
@NullMarked
package org.offgrid.cli;

import org.jspecify.annotations.NullMarked;
