/* Finds the calls that shared libraries make of intercepted functions. The loader binds those, past any wrapper. */
#if defined(__linux__) && !defined(__mips__)

#include <link.h>
#include <string.h>

/* Some loaders add the library's base to the addresses in its dynamic section, and others do not. */
static const char *partOf(const struct dl_phdr_info *library, const ElfW(Dyn) *entry, long tag, size_t *value)
{
    while (entry->d_tag != DT_NULL && entry->d_tag != tag) entry++;
    *value = entry->d_tag == tag ? (size_t)entry->d_un.d_val : 0;
    return (const char *)(*value < library->dlpi_addr ? library->dlpi_addr + *value : *value);
}

static int refersTo(const struct dl_phdr_info *library, const ElfW(Dyn) *dynamic, const char *name)
{
    static const long tables[][2] = {{DT_JMPREL, DT_PLTRELSZ}, {DT_RELA, DT_RELASZ}, {DT_REL, DT_RELSZ}};
    size_t form, bytes, at, table;
    const char *names = partOf(library, dynamic, DT_STRTAB, &at);
    const ElfW(Sym) *symbols = (const ElfW(Sym) *)(const void *)partOf(library, dynamic, DT_SYMTAB, &at);

    for (table = 0; table < sizeof tables / sizeof *tables; table++) {
        const char *entries = partOf(library, dynamic, tables[table][0], &at);
        partOf(library, dynamic, tables[table][1], &bytes);
        if (tables[table][0] == DT_JMPREL) partOf(library, dynamic, DT_PLTREL, &form);
        else form = (size_t)tables[table][0];
        for (at = 0; at < bytes; at += form == DT_RELA ? sizeof(ElfW(Rela)) : sizeof(ElfW(Rel))) {
            size_t index = (size_t)(((const ElfW(Rel) *)(const void *)(entries + at))->r_info >> (sizeof(ElfW(Addr)) == 8 ? 32 : 8));
            if (index && !strcmp(names + symbols[index].st_name, name)) return 1;
        }
    }
    return 0;
}

static int warnOfLibrary(struct dl_phdr_info *library, size_t size, void *name)
{
    const ElfW(Phdr) *segment;

    (void)size;
    /* The program itself has no name. */
    for (segment = library->dlpi_phdr; library->dlpi_name[0] && segment < library->dlpi_phdr + library->dlpi_phnum; segment++) {
        if (segment->p_type != PT_DYNAMIC) continue;
        if (!refersTo(library, (const ElfW(Dyn) *)(library->dlpi_addr + segment->p_vaddr), *(const char **)name)) continue;
        palLog(palLOG_LEVEL_WARNING,
               "%s is a shared library, so its calls of %s cannot be intercepted, and no fake or trace will see them. To "
               "catch them, link its static library instead, as in -l:libNAME.a.",
               library->dlpi_name, *(const char **)name);
    }
    return 0;
}

void palWarnOfSharedCalls(const char *name);
void palWarnOfSharedCalls(const char *name)
{
    dl_iterate_phdr(warnOfLibrary, &name);
}

#endif
