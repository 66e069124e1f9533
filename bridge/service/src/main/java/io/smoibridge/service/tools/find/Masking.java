package io.smoibridge.service.tools.find;

import io.smoibridge.codec.catalogue.Catalogue;
import io.smoibridge.codec.mml.Secrets;
import io.smoibridge.schemas.Doubt;
import io.smoibridge.schemas.Part;
import io.smoibridge.schemas.Reply;
import io.smoibridge.schemas.ReplyError;
import io.smoibridge.schemas.Request;
import io.smoibridge.service.config.CommandRules;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Hides the secrets of one request, in the request itself and in what was answered to it. */
final class Masking {
    private static final String MASK = "***";

    /** A shorter value would turn up in other text by chance. */
    private static final int SHORTEST_ECHO = 6;

    private final Secrets secrets;
    private final @Nullable Request masked;

    /** The hidden values, which an SMP may quote without their names. */
    private final List<String> hidden = new ArrayList<>();

    Masking(CommandRules config, @Nullable Request request) {
        Catalogue catalogue = config.catalogue();
        secrets = catalogue.secrets();
        if (request == null) {
            masked = null;
            return;
        }
        boolean unchecked = config.allowUncatalogued() && catalogue.find(request.getCommand()) == null;
        // A name that the catalogue lacks may be a secret's, misspelt.
        Predicate<String> hides = name -> isSecret(name) || !(unchecked || isListed(name, catalogue));
        request.getParams().forEach((name, value) -> {
            if (hides.test(name)) {
                remember(value);
            }
        });
        Map<String, Object> params = new LinkedHashMap<>();
        request.getParams().forEach((name, value) -> params.put(name, hides.test(name) ? MASK : value(value)));
        masked = new Request(
                request.getRequestId(), request.getCommand(), params, request.getDeadline(), request.getStream());
    }

    @Nullable
    Request request() {
        return masked;
    }

    Reply reply(Reply reply) {
        ReplyError error = reply.getError();
        return Reply.newBuilder(reply)
                .setDesc(textOrNull(reply.getDesc()))
                .setRaw(textOrNull(reply.getRaw()))
                .setParams(fields(reply.getParams()))
                .setRows(reply.getRows().stream().map(this::fields).toList())
                .setEarlierParts(reply.getEarlierParts().stream()
                        .map(part -> new Part(part.getRetn(), textOrNull(part.getDesc()), fields(part.getParams())))
                        .toList())
                .setError(error == null ? null : new ReplyError(error.getCode(), text(error.getMessage())))
                .build();
    }

    /** Its command was masked when it was claimed, but only by the names that were secret then. */
    Doubt doubt(Doubt doubt) {
        return Doubt.newBuilder(doubt)
                .setSent(text(doubt.getSent()))
                .setNote(textOrNull(doubt.getNote()))
                .build();
    }

    private static boolean isListed(String name, Catalogue catalogue) {
        return catalogue.commands().stream()
                .flatMap(command -> command.params().stream())
                .anyMatch(param -> param.name().equals(name));
    }

    private boolean isSecret(String name) {
        return secrets.mask(name + "=").endsWith(MASK);
    }

    private void remember(Object value) {
        if (value instanceof List<?> items) {
            items.forEach(this::remember);
        } else if (value.toString().length() >= SHORTEST_ECHO) {
            hidden.add(value.toString());
        }
    }

    private Object value(Object value) {
        if (value instanceof List<?> items) {
            return items.stream().map(this::value).toList();
        }
        return value instanceof String text ? text(text) : value;
    }

    private Map<String, String> fields(Map<String, String> fields) {
        // A table that could not be split into rows is still in these two.
        boolean secretColumn = isSecret(fields.getOrDefault("ATTR", "") + ",RESULT");
        Map<String, String> shown = new LinkedHashMap<>();
        fields.forEach((name, value) ->
                shown.put(name, isSecret(name) || (secretColumn && name.equals("RESULT")) ? MASK : text(value)));
        return shown;
    }

    private @Nullable String textOrNull(@Nullable String text) {
        return text == null ? null : text(text);
    }

    private String text(String text) {
        String shown = secrets.mask(text);
        for (String secret : hidden) {
            shown = shown.replace(secret, MASK);
        }
        return shown;
    }
}
