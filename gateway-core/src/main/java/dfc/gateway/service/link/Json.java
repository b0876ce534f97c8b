package dfc.gateway.service.link;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Map;

/**
 * Records, lists and maps as JSON. A number that is not finite becomes null, an enum is written in lower case, and
 * whatever is not ASCII is escaped, so that text from the wire cannot steer a terminal.
 */
public final class Json {
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
            .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .addModule(new SimpleModule()
                    .addSerializer(Double.class, new FiniteNumbers())
                    .addSerializer(double.class, new FiniteNumbers())
                    .addSerializer(double[].class, new FiniteNumbers()))
            .build();

    private Json() {}

    /** On one line, for a program. */
    public static String compact(Object value) {
        return write(MAPPER.writer(), value);
    }

    /** The same in bytes, without a copy on the heap. Closes the stream. */
    public static void compact(Object value, OutputStream out) throws IOException {
        MAPPER.writeValue(out, value);
    }

    /** Indented, for a command's {@code --json}. */
    public static String pretty(Object value) {
        Separators spacing = Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
        DefaultIndenter lines = new DefaultIndenter("  ", "\n");
        return write(MAPPER.writer(new DefaultPrettyPrinter(spacing).withObjectIndenter(lines)), value);
    }

    /** As a reader of its JSON would find it. */
    public static JsonNode tree(Object value) {
        return MAPPER.valueToTree(value);
    }

    /** A record's fields, and theirs, as maps that may be changed. */
    static Map<String, Object> fields(Record record) {
        return MAPPER.convertValue(record, new TypeReference<>() {});
    }

    /** Reads a record or a {@code JsonNode}, and passes over fields that a later version has added. */
    public static <T> T read(String json, Class<T> type) throws JsonProcessingException {
        return MAPPER.readValue(json, type);
    }

    private static String write(ObjectWriter writer, Object value) {
        try {
            return writer.writeValueAsString(value);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** For one number or an array of them. */
    private static final class FiniteNumbers extends JsonSerializer<Object> {
        @Override
        public void serialize(Object value, JsonGenerator out, SerializerProvider provider) throws IOException {
            if (value instanceof double[] numbers) {
                out.writeStartArray();
                for (double number : numbers) {
                    serialize(number, out, provider);
                }
                out.writeEndArray();
            } else if (value instanceof Double number && Double.isFinite(number)) {
                out.writeNumber(number);
            } else {
                out.writeNull();
            }
        }
    }
}
