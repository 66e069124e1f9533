package io.smoibridge.schemas.wire;

import static io.smoibridge.schemas.wire.BadRecordException.invalid;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.smoibridge.schemas.Range;
import io.smoibridge.schemas.Request;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes a request from decoded fields: forgiving about spelling, strict about whatever could change its meaning. */
final class RequestValidator {
    static final List<String> FIELDS = List.of("requestId", "command", "params", "deadline", "stream");
    private static final List<String> RANGE_FIELDS = List.of("from", "to");
    private static final int MAX_UTF8_BYTES_PER_CHAR = 3;

    private RequestValidator() {}

    static Request bind(Fields fields) {
        checkNames(fields, FIELDS, "The request");
        return bind(
                fields.find("requestId"),
                fields.find("command"),
                fields.find("params"),
                fields.find("deadline"),
                fields.find("stream"));
    }

    static Request bind(
            @Nullable Object id,
            @Nullable Object command,
            @Nullable Object params,
            @Nullable Object deadline,
            @Nullable Object stream) {
        return new Request(
                id(id),
                command(command),
                params(params),
                deadline == null ? null : InstantParser.readDeadline(deadline),
                stream(stream));
    }

    private static void checkNames(Fields fields, List<String> known, String owner) {
        boolean[] seen = new boolean[known.size()];
        for (int i = 0; i < fields.size(); i++) {
            String name = fields.name(i);
            int index = indexIgnoringCase(known, name);
            if (index >= 0) {
                if (seen[index]) {
                    throw invalid(owner + " has the field '" + known.get(index) + "' twice. Give it once.");
                }
                seen[index] = true;
            } else if (!fields.isUnused(i)) {
                throw invalid(owner + " has the unknown field " + RequestNames.quote(name) + ". Its fields are "
                        + String.join(", ", known) + ".");
            }
        }
    }

    private static int indexIgnoringCase(List<String> names, String name) {
        for (int i = 0; i < names.size(); i++) {
            if (names.get(i).equalsIgnoreCase(name)) {
                return i;
            }
        }
        return -1;
    }

    private static String id(@Nullable Object given) {
        if (given instanceof Long) {
            return given.toString();
        }
        if (!(given instanceof String id) || id.isBlank()) {
            throw invalid("Field 'requestId' is " + fault(given) + ". Give a string that is unique to this operation.");
        }
        if (!RequestNames.isWellFormed(id)) {
            throw invalid("Field 'requestId' holds half a surrogate pair. Give well-formed text.");
        }
        if (id.length() > RequestLimits.MAX_ID_BYTES / MAX_UTF8_BYTES_PER_CHAR
                && id.getBytes(UTF_8).length > RequestLimits.MAX_ID_BYTES) {
            throw invalid("Field 'requestId' is longer than " + RequestLimits.MAX_ID_BYTES + " bytes. Shorten it.");
        }
        return id;
    }

    private static String command(@Nullable Object given) {
        if (!(given instanceof String text) || text.isBlank()) {
            throw invalid("Field 'command' is " + fault(given) + ". Give a command such as DISP PPS ACNTINFO.");
        }
        String command = RequestNames.command(text);
        if (command == null) {
            throw invalid(
                    "Field 'command' is not a command's name. Give its words alone, such as DISP PPS ACNTINFO, in at most "
                            + RequestLimits.MAX_NAME_LENGTH + " characters, and put the parameters in 'params'.");
        }
        return command;
    }

    private static String fault(@Nullable Object given) {
        if (given == null) {
            return "missing";
        }
        return given instanceof String ? "empty" : Fields.describe(given);
    }

    private static boolean stream(@Nullable Object given) {
        if (given instanceof Boolean flag) {
            return flag;
        } else if (given == null || (given instanceof String text && text.equalsIgnoreCase("false"))) {
            return false;
        } else if (given instanceof String text && text.equalsIgnoreCase("true")) {
            return true;
        }
        throw invalid("Field 'stream' is " + Fields.describe(given) + ". Give true or false.");
    }

    private static Map<String, Object> params(@Nullable Object given) {
        Map<String, Object> params = new LinkedHashMap<>();
        if (given == null) {
            return params;
        }
        if (!(given instanceof Fields fields)) {
            throw invalid("Field 'params' is " + Fields.describe(given) + ". Give an object of names and values.");
        }
        if (fields.size() > RequestLimits.MAX_PARAMS) {
            throw BadRecordException.tooLarge("Field 'params' has more than " + RequestLimits.MAX_PARAMS
                    + " entries. Give only the command's own.");
        }
        boolean anyOmitted = false;
        for (int i = 0; i < fields.size(); i++) {
            String name = parameterName(fields.name(i));
            Object value = fields.value(i);
            anyOmitted |= value == null;
            // A null keeps its place until the end, so that it too counts as a duplicate.
            params.put(name, value == null ? null : value(name, value));
            if (params.size() == i) {
                throw invalid("Parameter " + name + " is given twice; case and spacing do not count. Give it once.");
            }
        }
        if (anyOmitted) {
            params.values().removeIf(Objects::isNull);
        }
        return params;
    }

    private static String parameterName(String given) {
        String name = RequestNames.parameter(given);
        if (name == null) {
            throw invalid("Parameter " + RequestNames.quote(given) + " has no valid name. Use 1 to "
                    + RequestLimits.MAX_NAME_LENGTH + " ASCII letters, digits, hyphens and underscores.");
        }
        return name;
    }

    private static Object value(String name, Object given) {
        if (!(given instanceof List<?> list)) {
            return item(name, given);
        }
        if (list.isEmpty()) {
            throw invalid("Parameter " + name + " is an empty list. Give at least one value, or leave it out.");
        }
        List<Object> items = new ArrayList<>(list.size());
        for (Object item : list) {
            items.add(item(name, item));
        }
        return items;
    }

    private static Object item(String name, @Nullable Object given) {
        if (!(given instanceof Fields range)) {
            return scalar(name, given);
        }
        checkNames(range, RANGE_FIELDS, "The range in parameter " + name);
        Object from = range.find("from");
        Object to = range.find("to");
        if (from == null || to == null) {
            throw invalid("The range in parameter " + name + " lacks an end. Give both 'from' and 'to'.");
        }
        return new Range(scalar(name, from), scalar(name, to));
    }

    private static Object scalar(String name, @Nullable Object given) {
        if (given instanceof Long || (given instanceof String text && RequestNames.isWellFormed(text))) {
            return given;
        }
        String what = given instanceof String ? "half a surrogate pair" : Fields.describe(given);
        String mend = given == Fields.Unusable.FLOAT
                ? "Declare it as a long. If your serializer infers the schema, give the number as a string."
                : "Give a string or a whole number.";
        throw invalid("Parameter " + name + " holds " + what + ". " + mend);
    }
}
