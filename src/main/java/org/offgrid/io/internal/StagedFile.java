package org.offgrid.io.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;
import org.jspecify.annotations.Nullable;

/**
 * An output that appears whole or not at all: it is written beside its destination and renamed by
 * {@link #commit}. A symbolic link is followed and stays a link. Devices and pipes cannot be
 * replaced, so they are written directly.
 */
public final class StagedFile implements Closeable {
  private static final int MOST_LINKS = 40;
  private static final String DRAFT = ".part";
  private static final String REPLACED = ".old";
  private static final Set<Path> UNFINISHED = ConcurrentHashMap.newKeySet();

  /** Makes a shutdown wait for a set of renames. */
  private static final Object RENAMING = new Object();

  static {
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(StagedFile::discardUnfinished));
    } catch (IllegalStateException shuttingDown) {
      // A write from another shutdown hook needs no cleaning up: the JVM waits for it.
    }
  }

  private final Path destination;
  private final @Nullable Path draft;
  private final FileChannel channel;

  private StagedFile(Path destination, @Nullable Path draft, FileChannel channel) {
    this.destination = destination;
    this.draft = draft;
    this.channel = channel;
  }

  /**
   * Starts an output.
   *
   * @param file where it is to appear
   * @return the open output, to be closed by the caller
   * @throws IOException if the file cannot be written
   */
  public static StagedFile open(Path file) throws IOException {
    if (isStream(file)) {
      return new StagedFile(file, null, FileChannel.open(file, WRITE, APPEND));
    }
    Path destination = followLinks(file);
    if (Files.isDirectory(destination)) {
      throw refusal(file, "it is a folder");
    }
    if (!Files.isDirectory(destination.resolveSibling("."))) {
      throw refusal(file, "the folder " + destination.getParent() + " does not exist");
    }
    if (Files.exists(destination) && !Files.isWritable(destination)) {
      throw refusal(file, "it is read-only");
    }
    Path draft = hiddenBeside(destination, DRAFT);
    FileChannel channel;
    try {
      channel = FileChannel.open(draft, WRITE, CREATE_NEW);
    } catch (FileSystemException e) {
      String reason = e.getReason() == null ? "no file may be made in its folder" : e.getReason();
      throw refusal(file, reason);
    }
    UNFINISHED.add(draft);
    keepPermissions(destination, draft);
    return new StagedFile(destination, draft, channel);
  }

  /**
   * Checks that a file can be written, and changes nothing.
   *
   * @param file a future output
   * @throws IOException if it cannot be written
   */
  public static void check(Path file) throws IOException {
    if (!isStream(file)) {
      open(file).close();
    } else if (!Files.isWritable(file)) { // Opening a pipe would block, and closing it end it.
      throw refusal(file, "permission denied");
    }
  }

  /** {@return where to write the content} */
  public WritableByteChannel channel() {
    return channel;
  }

  /**
   * Makes the content appear, in place of any earlier file.
   *
   * @throws IOException if that fails; the earlier file is then untouched
   */
  public void commit() throws IOException {
    if (draft != null) {
      flush();
      Files.move(draft, destination, ATOMIC_MOVE);
    }
  }

  /**
   * Commits files that belong together. All earlier files are moved aside before a new one appears,
   * so a crash may leave the set incomplete, but never mixes old and new.
   *
   * @param files the outputs, in the order in which they are to appear
   * @throws IOException if that fails; the earlier files are then put back
   */
  public static void commitTogether(List<StagedFile> files) throws IOException {
    List<Move> moves = new ArrayList<>();
    List<Path> earlier = new ArrayList<>();
    for (StagedFile file : files) {
      if (file.draft != null) {
        file.flush();
        if (Files.exists(file.destination)) {
          Path aside = hiddenBeside(file.destination, REPLACED);
          earlier.add(aside);
          moves.add(0, new Move(file.destination, aside));
        }
        moves.add(new Move(file.draft, file.destination));
      }
    }
    synchronized (RENAMING) {
      moveAllOrNone(moves);
      earlier.forEach(path -> path.toFile().delete());
    }
  }

  private record Move(Path from, Path to) {}

  private static void moveAllOrNone(List<Move> moves) throws IOException {
    int done = 0;
    try {
      for (; done < moves.size(); done++) {
        Files.move(moves.get(done).from(), moves.get(done).to(), ATOMIC_MOVE);
      }
    } finally {
      while (done < moves.size() && --done >= 0) {
        Files.move(moves.get(done).to(), moves.get(done).from(), ATOMIC_MOVE);
      }
    }
  }

  private void flush() throws IOException {
    channel.force(false); // Else a power cut can leave the new name on an empty file.
    channel.close();
  }

  private static void discardUnfinished() {
    synchronized (RENAMING) {
      UNFINISHED.forEach(path -> path.toFile().delete());
    }
  }

  private static Path hiddenBeside(Path file, String extension) {
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    return file.resolveSibling(hiddenPrefix(file) + unique + extension);
  }

  /**
   * Stands for the file's name, which may itself be as long as a name can be. Two checksums give 64
   * bits without the time that loading a message digest takes.
   */
  private static String hiddenPrefix(Path file) {
    byte[] name = String.valueOf(file.getFileName()).getBytes(UTF_8);
    StringBuilder prefix = new StringBuilder(".offgrid-");
    for (Checksum sum : List.of(new CRC32(), new CRC32C())) {
      sum.update(name);
      prefix.append(HexFormat.of().toHexDigits((int) sum.getValue()));
    }
    return prefix.append('-').toString();
  }

  /**
   * Deletes what killed processes left of their attempts at some outputs.
   *
   * @param files outputs that nothing is writing now
   */
  public static void discardDrafts(List<Path> files) {
    discardHidden(files, DRAFT);
  }

  /**
   * Deletes the earlier versions that a killed {@link #commitTogether} had moved aside.
   *
   * @param files outputs that have since been written
   */
  public static void discardReplaced(List<Path> files) {
    discardHidden(files, REPLACED);
  }

  private static void discardHidden(List<Path> files, String extension) {
    Set<Path> stems = new HashSet<>();
    for (Path file : files) {
      try {
        Path destination = followLinks(file);
        stems.add(destination.resolveSibling(hiddenPrefix(destination)));
      } catch (IOException loop) {
        // Nothing was written there.
      }
    }
    for (Path folder : stems.stream().map(Path::getParent).distinct().toList()) {
      try (DirectoryStream<Path> found =
          Files.newDirectoryStream(folder, ".offgrid-*" + extension)) {
        for (Path hidden : found) {
          String name = String.valueOf(hidden.getFileName());
          if (stems.contains(hidden.resolveSibling(name.substring(0, name.lastIndexOf('-') + 1)))) {
            Files.deleteIfExists(hidden);
          }
        }
      } catch (IOException | DirectoryIteratorException unreachable) {
        // Leftovers only take room.
      }
    }
  }

  /** Discards the content, unless it was committed. */
  @Override
  public void close() throws IOException {
    try {
      channel.close();
    } finally {
      if (draft != null) {
        Files.deleteIfExists(draft);
        UNFINISHED.remove(draft);
      }
    }
  }

  /**
   * {@return whether the path is a device, a pipe or an open descriptor such as /dev/stdout}
   *
   * @param file any path
   * @throws IOException if its links cannot be followed
   */
  public static boolean isStream(Path file) throws IOException {
    return Files.exists(file)
        && (Files.readAttributes(file, BasicFileAttributes.class).isOther()
            || isDescriptor(followLinks(file)));
  }

  private static boolean isDescriptor(Path path) {
    return path.startsWith("/dev/fd") || (path.startsWith("/proc") && Files.isSymbolicLink(path));
  }

  /**
   * {@return where a name leads; unlike with toRealPath, that file need not exist yet}
   *
   * @param file any path
   * @throws IOException if its links form a loop
   */
  public static Path followLinks(Path file) throws IOException {
    Path path = file.toAbsolutePath();
    for (int links = 0; Files.isSymbolicLink(path) && !isDescriptor(path); links++) {
      if (links == MOST_LINKS) {
        throw refusal(file, "its symbolic links form a loop");
      }
      path = path.resolveSibling(Files.readSymbolicLink(path));
    }
    return path;
  }

  private static void keepPermissions(Path earlier, Path draft) {
    PosixFileAttributeView view = Files.getFileAttributeView(earlier, PosixFileAttributeView.class);
    try {
      if (view != null && Files.exists(earlier)) {
        Files.setPosixFilePermissions(draft, view.readAttributes().permissions());
      }
    } catch (IOException unsupported) {
      // FAT and some network file systems have no permissions to keep.
    }
  }

  private static FileSystemException refusal(Path file, String reason) {
    return new FileSystemException(file.toString(), null, "cannot be written: " + reason);
  }
}
