/** What the file formats share with the command line. Not API: it may change in any release. */
@NullMarked
package org.offgrid.io.internal;

import org.jspecify.annotations.NullMarked;
