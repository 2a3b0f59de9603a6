#include "upgrade_offers.h"

#include "base/text.h"
#include "import/import.h"
#include "network/link_names.h"
#include "tables/cells.h"

static bool is_price(Quantity price)
{
    return dimension_equal(price.dimension, DIMENSION_NONE) && price.value >= 0 && isfinite(price.value);
}

bool offer_parse(const char *text, RateOffer *offer)
{
    SCRATCH_ARENA(scratch);
    const char *sign = strchr(text, '=');
    Quantity price = {NAN};
    if (sign && !(quantity_parse(trimmed(&scratch, sign + 1, strlen(sign + 1)), &price) && is_price(price)))
        return false;
    *offer = (RateOffer){speed_of_label(trimmed(&scratch, text, strcspn(text, "="))), price.value, ANY_LINK};
    return offer->rate > 0;
}

typedef struct {
    const Network *network;
    Table table;
    TableColumn rate, price, link, from, to;
    const char *currency; /* the first that a price has named */
} OfferReader;

static bool read_rate(const OfferReader *self, size_t row, double *rate)
{
    const char *cell = table_cell(&self->table, row, self->rate.index);
    Quantity quantity = {0};
    if (!cell_is_numeric(cell) && (*rate = speed_of_label(cell)) > 0)
        return true;
    if (cell_is_numeric(cell) && !table_quantity(&self->table, row, self->rate, &quantity))
        return false;
    *rate = dimension_equal(quantity.dimension, DIMENSION_BIT_RATE) ? quantity.value : speed_of_label(cell);
    return *rate > 0 ||
           report_error(self->table.diagnostics, CODE_WRONG_UNIT, table_place(&self->table, row),
                        "'%s' is no rate; write 622Mbit/s or 10GE, or head the column 'rate (Mbit/s)'", cell);
}

/* Takes a currency off either end of the text; NULL if it has none. */
static const char *take_currency(Arena *arena, const char **text)
{
    static const char *const currencies[] = {"$", "€", "£", "¥", "USD", "EUR", "GBP", "CHF", "JPY"};
    for (size_t i = 0; i < COUNT_OF(currencies); i++) {
        bool leads = starts_with(*text, currencies[i]);
        if (leads || ends_with(*text, currencies[i])) {
            *text = trimmed(arena, *text + (leads ? strlen(currencies[i]) : 0), strlen(*text) - strlen(currencies[i]));
            return currencies[i];
        }
    }
    return NULL;
}

static bool read_price(OfferReader *self, size_t row, double *price)
{
    const Table *table = &self->table;
    const char *cell = table_cell(table, row, self->price.index), *number = cell;
    const char *currency = take_currency(table->arena, &number);
    if (currency && self->currency && currency != self->currency)
        return report_error(table->diagnostics, CODE_WRONG_UNIT, table_place(table, row),
                            "this price is in %s, and an earlier one in %s", currency, self->currency);
    self->currency = currency ? currency : self->currency;
    Quantity quantity;
    if (cell_read(table, number, &quantity) != CELL_NUMBER || !is_price(quantity))
        return report_error(table->diagnostics, CODE_BAD_TABLE, table_place(table, row),
                            "'%s' is no price, or may be read in two ways; write a plain number, such as 1200", cell);
    *price = quantity.value;
    return true;
}

static bool read_link(const OfferReader *self, size_t row, size_t *link)
{
    const Table *table = &self->table;
    Place place = table_place(table, row);
    TableColumn column = self->link.found ? self->link : self->from;
    const char *cell = column.found ? table_cell(table, row, column.index) : "";
    *link = ANY_LINK;
    if (cell_is_missing(cell) || word_index("* any all", cell) >= 0)
        return true;
    return self->link.found || !self->to.found
               ? link_named(self->network, cell, &place, link)
               : link_between(self->network, cell, table_cell(table, row, self->to.index), &place, link);
}

bool offers_read(RateOffers *offers, const Network *network, const char *path)
{
    SCRATCH_ARENA(scratch);
    OfferReader self = {network};
    const Table *table = &self.table;
    if (!table_read(&self.table, &scratch, path, "rate capacity speed price cost link from to",
                    (Place){OPTION("prices")}, network->diagnostics))
        return false;
    self.rate = table_find_or(table, "rate capacity speed bandwidth", 1);
    self.price = table_find_or(table, "price cost price_eur price_usd price_gbp monthly_price monthly_cost", 2);
    self.link = table_find(table, LINK_HEADINGS);
    self.from = table_find(table, FROM_HEADINGS);
    self.to = table_find(table, TO_HEADINGS);
    if (!self.rate.found || !self.price.found)
        return report_error(network->diagnostics, CODE_UNKNOWN_COLUMN, (Place){path, table->header.line},
                            "a table of prices needs the headings 'rate' and 'price'");
    table_warn_of_unused(table, NULL);
    for (size_t row = 0; row < table->row_count; row++) {
        RateOffer offer;
        if (!read_rate(&self, row, &offer.rate) || !read_price(&self, row, &offer.price) ||
            !read_link(&self, row, &offer.link))
            return false;
        PUSH(network->arena, *offers, offer);
    }
    return !network->diagnostics->errors;
}

bool offer_holds_for(RateOffers offers, const RateOffer *offer, size_t link)
{
    for (size_t i = 0; offer->link == ANY_LINK && i < offers.count; i++)
        if (offers.items[i].link == link && offers.items[i].rate == offer->rate)
            return false;
    return offer->link == ANY_LINK || offer->link == link;
}
