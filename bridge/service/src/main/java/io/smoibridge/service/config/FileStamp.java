package io.smoibridge.service.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import org.jspecify.annotations.Nullable;

/**
 * Differs once a file has been written, replaced or made readable. It follows links, since Kubernetes renews a mounted
 * file by swapping a link to its folder.
 */
record FileStamp(@Nullable Object inode, long size, FileTime modified, boolean readable) {
    /** Also for a pipe, which must not be read twice. */
    private static final FileStamp NO_FILE = new FileStamp(null, 0, FileTime.fromMillis(0), false);

    static FileStamp of(Path file) {
        try {
            BasicFileAttributes facts = Files.readAttributes(file, BasicFileAttributes.class);
            return facts.isRegularFile()
                    ? new FileStamp(facts.fileKey(), facts.size(), facts.lastModifiedTime(), Files.isReadable(file))
                    : NO_FILE;
        } catch (IOException e) {
            return NO_FILE;
        }
    }
}
