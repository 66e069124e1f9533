package io.smoibridge.schemas;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.ClassSecurityValidator;

/**
 * The base of the generated records. Avro refuses to load a class that it has not been told to trust, so the first
 * use of any record adds these classes, and no others, to what the JVM already trusts.
 */
public abstract class TrustedRecord extends SpecificRecordBase {
    private static final Set<Class<?>> GENERATED = Set.of(
            Request.class,
            Range.class,
            Reply.class,
            Status.class,
            Part.class,
            ReplyError.class,
            Source.class,
            Notification.class,
            Doubt.class,
            DoubtState.class,
            JournalEntry.class,
            WriteState.class);

    static {
        try {
            Trust.extend();
        } catch (NoClassDefFoundError avroBefore1122) {
            // It has no such list, and trusts them anyway.
        }
    }

    /** A class of its own, so that the records load without Avro's validator. */
    private static final class Trust {
        static void extend() {
            ClassSecurityValidator.setGlobal(
                    ClassSecurityValidator.composite(ClassSecurityValidator.getGlobal(), GENERATED::contains));
        }
    }

    TrustedRecord() {}

    /** As Avro prints a record, but a request shows no parameter values, since one may be a card PIN. */
    @Override
    public String toString() {
        if (this instanceof Request request) {
            Map<String, Object> masked = new LinkedHashMap<>();
            if (request.getParams() != null) {
                request.getParams().keySet().forEach(name -> masked.put(name, "***"));
            }
            return getSpecificData()
                    .toString(new Request(
                            request.getRequestId(),
                            request.getCommand(),
                            masked,
                            request.getDeadline(),
                            request.getStream()));
        }
        return super.toString();
    }
}
