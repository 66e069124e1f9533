package io.smoibridge.service.doubts;

import io.smoibridge.schemas.Source;

/** How record keys and operators name a doubt's request record. */
public final class Sources {
    private Sources() {}

    /** {@code topic/partition@offset} */
    public static String place(Source source) {
        return partition(source) + "@" + source.getOffset();
    }

    /** Whether the text is the record's {@link #place}, or its {@code topic/partition}. */
    public static boolean names(String text, Source source) {
        return text.equals(place(source)) || text.equals(partition(source));
    }

    private static String partition(Source source) {
        return source.getTopic() + "/" + source.getPartition();
    }
}
