package io.smoibridge.service.tools.status;

import com.fasterxml.jackson.core.JsonGenerator;
import io.smoibridge.service.ledger.InstanceState;
import io.smoibridge.service.tools.terminal.JsonLine;
import java.io.IOException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A fleet for programs. docs/tools.md lists the fields. */
final class StatusJson {
    private StatusJson() {}

    static byte[] of(Fleet fleet, List<Problem> problems) {
        return JsonLine.of(json -> {
            json.writeStringField("level", Problem.worst(problems).name());
            JsonLine.writeTime(json, "at", fleet.at());
            json.writeStringField("group", fleet.group());
            array(json, "problems", problems, problem -> to -> {
                to.writeStringField("level", problem.level().name());
                to.writeStringField("text", problem.text());
            });
            array(json, "instances", fleet.instances(), instance -> to -> {
                to.writeStringField("name", instance.name());
                to.writeStringField("host", instance.host());
                to.writeNumberField("partitions", instance.partitions().size());
                InstanceState state = fleet.stateOf(instance);
                JsonLine.writeTime(
                        to, "pausedSince", state.pausedSince() == 0 ? null : Instant.ofEpochMilli(state.pausedSince()));
                JsonLine.writeTime(
                        to,
                        "smpAwaySince",
                        state.failingSince() == 0 ? null : Instant.ofEpochMilli(state.failingSince()));
            });
            array(json, "routes", fleet.routes().entrySet(), route -> to -> {
                to.writeStringField("topic", route.getKey());
                writeBacklog(to, fleet, route.getValue());
                BacklogContents contents = fleet.contents().getOrDefault(route.getKey(), new BacklogContents());
                to.writeBooleanField("held", fleet.state().capped().contains(route.getKey()));
                numbers(to, "keys", contents.topKeys());
                numbers(to, "commands", contents.topCommands());
                array(to, "partitions", route.getValue(), partition -> partition(fleet, partition));
            });
            numbers(json, "rejected", fleet.state().rejected());
            Fleet.Doubts doubts = fleet.doubts();
            json.writeObjectField("openDoubts", doubts == null ? null : doubts.open());
            JsonLine.writeTime(json, "oldestDoubtAt", doubts == null ? null : doubts.oldest());
        });
    }

    private static JsonLine.Fields partition(Fleet fleet, Fleet.Partition partition) {
        return json -> {
            json.writeNumberField("partition", partition.id().partition());
            json.writeStringField(
                    "instance",
                    fleet.ownerOf(partition).map(Fleet.Instance::name).orElse(null));
            json.writeNumberField("committedOffset", partition.log().committed());
            json.writeNumberField("endOffset", partition.log().end());
            writeBacklog(json, fleet, List.of(partition));
        };
    }

    private static void writeBacklog(JsonGenerator json, Fleet fleet, List<Fleet.Partition> of) throws IOException {
        json.writeNumberField("backlog", Fleet.backlog(of));
        json.writeNumberField("backlogAgeSeconds", fleet.longestWait(of).toSeconds());
    }

    private static void numbers(JsonGenerator json, String name, Map<String, Long> numbers) throws IOException {
        json.writeObjectFieldStart(name);
        for (Map.Entry<String, Long> number : numbers.entrySet()) {
            json.writeNumberField(number.getKey(), number.getValue());
        }
        json.writeEndObject();
    }

    private static <T> void array(
            JsonGenerator json, String name, Collection<T> items, Function<T, JsonLine.Fields> fields)
            throws IOException {
        json.writeArrayFieldStart(name);
        for (T item : items) {
            json.writeStartObject();
            fields.apply(item).writeTo(json);
            json.writeEndObject();
        }
        json.writeEndArray();
    }
}
