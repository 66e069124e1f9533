// japicmp lets some changes pass that break callers: Map<String, ?> may become Map<String, String>, and a constant,
// which callers have compiled in, may get another value. It runs this script on the API that it has compared.
def changes = []
def compare = { String name, Optional released, Optional current, String property ->
    if (released.present && current.present && released.get()[property] != current.get()[property]) {
        changes << "$name had ${released.get()[property]} and now has ${current.get()[property]}"
    }
}
for (type in jApiClasses) {
    def name = type.fullyQualifiedName
    type.constructors.each { compare(name, it.oldConstructor, it.newConstructor, 'genericSignature') }
    type.methods.each { compare("$name.$it.name", it.oldMethod, it.newMethod, 'genericSignature') }
    // Avro derives serialVersionUID from the schema, so it changes with every field that is added.
    type.fields.findAll { it.name != 'serialVersionUID' }.each {
        compare("$name.$it.name", it.oldFieldOptional, it.newFieldOptional, 'genericSignature')
        compare("$name.$it.name", it.oldFieldOptional, it.newFieldOptional, 'constantValue')
    }
}
if (changes) {
    throw new IllegalStateException('The released API has changed: ' + changes.join('; '))
}
return jApiClasses
