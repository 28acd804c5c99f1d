package org.offgrid.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One line cut into cells. It records only positions, and is used again for the next line. */
final class Cells {
  /** The separator that stands for any run of spaces and tabs. */
  static final char BLANKS = ' ';

  private final char separator;
  private String line = "";
  private int[] bounds = new int[16];
  private int count;
  private boolean openQuote;

  Cells(char separator) {
    this.separator = separator;
  }

  /** Cuts a line, leaving out quotes, the blanks around cells and a comment after a number. */
  Cells split(String text) {
    line = text;
    count = 0;
    openQuote = false;
    int end = endOfData();
    int at = skipBlanks(0, end);
    while (at < end || separator != BLANKS) {
      int start = at;
      int closing = at < end && line.charAt(at) == '"' ? closingQuote(at, end) : -1;
      at = endOfCell(Math.max(at, closing), end);
      int stop = trimEnd(start, at);
      if (closing == stop - 1 && closing > start) {
        start = skipBlanks(start + 1, closing);
        stop = trimEnd(start, closing);
      }
      add(start, stop);
      if (at == end) {
        break;
      }
      at = skipBlanks(at + 1, end);
    }
    return this;
  }

  char separator() {
    return separator;
  }

  String line() {
    return line;
  }

  int count() {
    return count;
  }

  /** The count without the empty cells at the end, with which spreadsheets pad short rows. */
  int filledCount() {
    int filled = count;
    while (filled > 0 && isEmpty(filled - 1)) {
      filled--;
    }
    return filled;
  }

  /** Whether a quoted cell runs past the end of the line. */
  boolean hasOpenQuote() {
    return openQuote;
  }

  int start(int cell) {
    return bounds[2 * cell];
  }

  int end(int cell) {
    return bounds[2 * cell + 1];
  }

  boolean isEmpty(int cell) {
    return start(cell) == end(cell);
  }

  String text(int cell) {
    return line.substring(start(cell), end(cell)).replace("\"\"", "\"");
  }

  List<String> texts() {
    List<String> texts = new ArrayList<>(count);
    for (int cell = 0; cell < count; cell++) {
      texts.add(text(cell));
    }
    return texts;
  }

  static boolean isBlank(char c) {
    return c <= ' '
        ? c == ' ' || c == '\t' || c == '\f'
        : c >= 0xA0 && (Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF');
  }

  private int endOfData() {
    for (int hash = line.indexOf('#'); hash > 0; hash = line.indexOf('#', hash + 1)) {
      int before = trimEnd(0, hash);
      int last = before - 1;
      while (last > 0 && before - last <= 2 && ").ij".indexOf(line.charAt(last)) >= 0) {
        last--;
      }
      boolean afterNumber = last >= 0 && Character.isDigit(line.charAt(last));
      boolean newCell = separator == '\t' && line.charAt(hash - 1) == '\t';
      boolean setApart =
          before < hash || (hash + 1 < line.length() && line.charAt(hash + 1) == ' ');
      if (afterNumber && setApart && !newCell && !NumberParser.isSpreadsheetError(line, hash)) {
        return line.indexOf('"', hash) < 0 || line.lastIndexOf('"', hash) < 0
            ? before
            : line.length();
      }
    }
    return line.length();
  }

  private int closingQuote(int opening, int end) {
    for (int at = opening + 1; at < end; at++) {
      if (line.charAt(at) == '"' && (++at == end || line.charAt(at) != '"')) {
        return at - 1;
      }
    }
    openQuote = true;
    return -1;
  }

  private int endOfCell(int from, int end) {
    if (separator != BLANKS) {
      int found = line.indexOf(separator, from);
      return found < 0 ? end : Math.min(found, end);
    }
    // A no-break space is no separator: it groups the thousands of one number.
    int at = from;
    while (at < end && line.charAt(at) != ' ' && line.charAt(at) != '\t') {
      at++;
    }
    return at;
  }

  private int skipBlanks(int from, int end) {
    int at = from;
    while (at < end && isBlank(line.charAt(at)) && (separator != '\t' || line.charAt(at) != '\t')) {
      at++;
    }
    return at;
  }

  private int trimEnd(int start, int end) {
    int at = end;
    while (at > start && isBlank(line.charAt(at - 1))) {
      at--;
    }
    return at;
  }

  private void add(int start, int end) {
    if (2 * count == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * bounds.length);
    }
    bounds[2 * count] = start;
    bounds[2 * count++ + 1] = end;
  }
}
