package io.smoibridge.harness.stack;

import io.smoibridge.harness.host.HarnessException;
import io.smoibridge.harness.host.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** A file in a folder that is laid out and renewed as the kubelet does it: by swapping the link {@code ..data}. */
public final class MountedFile {
    private final Path path;
    private int versions;

    public MountedFile(Path path, String text) {
        this.path = path.toAbsolutePath();
        write(text);
    }

    /** For a setting that takes its value from this file. */
    public String placeholder() {
        return "${file:" + path + "}";
    }

    public void write(String text) {
        Path version = Path.of("..version" + ++versions);
        TextFiles.write(path.resolveSibling(version).resolve(path.getFileName()), text);
        try {
            Path link = Files.createSymbolicLink(path.resolveSibling("..data_tmp"), version);
            Files.move(link, path.resolveSibling("..data"), StandardCopyOption.ATOMIC_MOVE);
            if (versions == 1) {
                Files.createSymbolicLink(path, Path.of("..data").resolve(path.getFileName()));
            }
        } catch (IOException e) {
            throw new HarnessException("Cannot write " + path + ": " + e, e);
        }
    }
}
