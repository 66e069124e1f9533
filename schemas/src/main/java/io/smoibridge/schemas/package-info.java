/** The records on the bridge's topics. They are generated from Avro schemas, which say what may be null. */
@NullUnmarked
package io.smoibridge.schemas;

import org.jspecify.annotations.NullUnmarked;
