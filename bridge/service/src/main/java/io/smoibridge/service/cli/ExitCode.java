package io.smoibridge.service.cli;

import io.smoibridge.schemas.Status;

/** What scripts and supervisors see. 3 is left to the JVM, which exits with it when it runs out of memory. */
final class ExitCode {
    static final int OK = 0;
    static final int FAILURE = 1;
    static final int USAGE = 2;
    static final int NOT_FOUND = 8;
    static final int NEEDS_ATTENTION = 9;
    static final int NOT_SERVING = 10;

    static final String HEADING = "%nExit codes:%n";
    static final String USAGE_HELP = USAGE + ":The arguments or the configuration are wrong.";

    private ExitCode() {}

    static int of(Status status) {
        return switch (status) {
            case SUCCEEDED -> OK;
            case REJECTED -> 4;
            case FAILED -> 5;
            case PARTIAL -> 6;
            case UNKNOWN, IN_PROGRESS -> 7;
        };
    }
}
