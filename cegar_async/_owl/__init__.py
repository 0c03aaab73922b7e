"""The OWL adapter: from ontology files to the solver's own forms, and back to what people read.

    bytes -> terms (one reader per syntax) -> a table and relation axioms -> what is guaranteed

Import its modules only when they are needed. ``_syntax/detection.py`` tells if a text is OWL.

``reading``     ``read_ontology(path, budget, imports=())``, and ``parse_ontology(text, source,
                budget, path=None, imports=())`` for text that is already loaded. Both block, poll
                the budget, and raise ``InputError``, also where the extra ``owl`` is missing.
``ontology``    ``Ontology``, which they return. It says what each answer is worth.
``names``       ``Names(ontology)``: ``find_class(name)`` and ``find_property(name)`` give an IRI,
                and ``display(iri)`` a label or short name.
``manchester``  ``render(axiom, names)``: an axiom as Protégé shows it.
``writing``     ``syntax_for(path)`` checks a file's suffix, and ``hierarchy_text(syntax, parents,
                equivalent, unsatisfiable, labels)`` gives a hierarchy as OWL.
"""
