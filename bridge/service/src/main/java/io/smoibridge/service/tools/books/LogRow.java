package io.smoibridge.service.tools.books;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * One row of an export.
 *
 * @param times two in the hour that repeats when clocks go back, and otherwise one
 * @param cells those of the layout's fields, in their order
 */
record LogRow(String file, long line, List<Instant> times, List<String> cells, String result) {
    Instant time() {
        return times.get(0);
    }

    boolean isIn(Period period) {
        return period.contains(time()) || period.contains(times.get(times.size() - 1));
    }

    String place() {
        return "Line " + line + " of " + file;
    }

    void writeTo(DataOutput out) throws IOException {
        out.writeUTF(file);
        out.writeLong(line);
        out.writeByte(times.size());
        for (Instant time : times) {
            out.writeLong(time.toEpochMilli());
        }
        out.writeByte(cells.size());
        for (String cell : cells) {
            out.writeUTF(cell);
        }
        out.writeUTF(result);
    }

    static LogRow readFrom(DataInput in) throws IOException {
        String file = in.readUTF();
        long line = in.readLong();
        List<Instant> times = new ArrayList<>(1);
        for (int left = in.readByte(); left > 0; left--) {
            times.add(Instant.ofEpochMilli(in.readLong()));
        }
        List<String> cells = new ArrayList<>(4);
        for (int left = in.readByte(); left > 0; left--) {
            cells.add(in.readUTF());
        }
        return new LogRow(file, line, times, cells, in.readUTF());
    }
}
