/* What the host's proxies of the Brew methods do, for a driver that is linked straight to the target. */
#include "BrewClasses.h"

int Lamp_dim(Lamp *self, int percent)
{
    return self->dim(self, percent);
}

void Lamp_set_label(Lamp *self, const char *text)
{
    self->set_label(self, text);
}

const char *Lamp_label(Lamp *self)
{
    return self->label(self);
}
