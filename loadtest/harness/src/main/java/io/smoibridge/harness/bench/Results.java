package io.smoibridge.harness.bench;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import io.smoibridge.harness.host.HarnessException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The figures so far. Each is printed as it comes and the file is written anew, so a later failure loses none. */
final class Results {
    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(SerializationFeature.WRITE_ENUMS_USING_TO_STRING)
            .registerModule(new SimpleModule()
                    .addSerializer(Double.class, new Rounded())
                    .addSerializer(double.class, new Rounded()));

    private final Map<String, Object> figures = new LinkedHashMap<>();
    private final @Nullable Path file;
    private final PrintWriter out;

    Results(@Nullable Path file, PrintWriter out) {
        this.file = file;
        this.out = out;
    }

    PrintWriter out() {
        return out;
    }

    void put(String name, Object figure) {
        say(name, figure);
        keep(name, figure);
    }

    /** For the screen alone. */
    void say(String what, Object figure) {
        out.println(what + ": " + JSON.valueToTree(figure));
        out.flush();
    }

    /** For the file alone. */
    void keep(String name, Object figure) {
        figures.put(name, figure);
        if (file != null) {
            try {
                Files.writeString(file, JSON.writerWithDefaultPrettyPrinter().writeValueAsString(figures) + "\n");
            } catch (IOException e) {
                throw new HarnessException("Cannot write " + file + ": " + e, e);
            }
        }
    }

    /** Three decimals at most, and none from 1,000 up. */
    private static final class Rounded extends JsonSerializer<Double> {
        @Override
        public void serialize(Double value, JsonGenerator out, SerializerProvider provider) throws IOException {
            if (Math.abs(value) >= 1_000) {
                out.writeNumber(Math.round(value));
            } else {
                out.writeNumber(Math.round(value * 1_000) / 1_000.0);
            }
        }
    }
}
