#include "analysis/trees.h"

static void add_tree(forest *f, tree_record record)
{
    const tree index = f->first[record.order + 1]++;
    f->trees = scope_reserve(f->owner, f->trees, &f->capacity, index + 1, sizeof record);
    f->trees[index] = record;
}

forest *forest_new(scope *s)
{
    forest *f = NEW(s, forest, 1);
    *f = (forest){.owner = s, .order = 1};
    add_tree(f, (tree_record){.order = 1, .density = 1, .symmetry = 1});
    return f;
}

static tree_record joined(const forest *f, tree left, tree right)
{
    const tree_record *a = &f->trees[left], *b = &f->trees[right];
    const int order = a->order + b->order;
    const int like_last = a->children && a->right == right ? a->like_last + 1 : 1;
    return (tree_record){.left = left,
                         .right = right,
                         .order = order,
                         .children = a->children + 1,
                         .like_last = like_last,
                         .density = a->density / a->order * b->density * order,
                         .symmetry = a->symmetry * b->symmetry * like_last};
}

void forest_grow(forest *f, int order)
{
    while (f->order < order) {
        const int next = ++f->order;
        f->first[next + 1] = f->first[next];
        for (tree right = 0; right < f->first[next]; right++) {
            const int rest = next - f->trees[right].order;
            for (tree left = f->first[rest]; left < f->first[rest + 1]; left++)
                if (f->trees[left].right <= right)
                    add_tree(f, joined(f, left, right));
        }
    }
}

tree forest_graft(const forest *f, tree stock, tree scion)
{
    const tree_record *record = &f->trees[stock];
    if (record->right > scion)
        return forest_graft(f, forest_graft(f, record->left, scion), record->right);
    /* Within an order, trees are sorted by `right` and then by `left`. */
    const int order = record->order + f->trees[scion].order;
    tree low = f->first[order], high = f->first[order + 1] - 1;
    while (low < high) {
        const tree middle = (low + high) / 2;
        const tree_record *m = &f->trees[middle];
        if (m->right < scion || (m->right == scion && m->left < stock))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The tree whose root has the children of both. */
static tree merged(const forest *f, tree a, tree b)
{
    for (; b != SINGLE_VERTEX; b = f->trees[b].left)
        a = forest_graft(f, a, f->trees[b].right);
    return a;
}

static void add_cut(cut_list *list, cut added)
{
    size_t i = 0;
    while (i < list->count &&
           (list->items[i].kept != added.kept || list->items[i].removed != added.removed))
        i++;
    if (i == list->count)
        list->items[list->count++] = added;
    else
        list->items[i].count += added.count;
}

cut_list forest_cuts(forest *f, tree t)
{
    static cut whole_vertex = {SINGLE_VERTEX, SINGLE_VERTEX, 1};
    if (t == SINGLE_VERTEX)
        return (cut_list){&whole_vertex, 1};
    tree_record *record = &f->trees[t];
    if (record->cuts.count)
        return record->cuts;
    const cut_list left = forest_cuts(f, record->left), right = forest_cuts(f, record->right);
    cut_list list = {NEW(f->owner, cut, left.count * (right.count + 1)), 0};
    for (const cut *a = left.items; a < left.items + left.count; a++) {
        add_cut(&list, (cut){a->kept, forest_graft(f, a->removed, record->right), a->count});
        for (const cut *b = right.items; b < right.items + right.count; b++)
            add_cut(&list, (cut){forest_graft(f, a->kept, b->kept),
                                 merged(f, a->removed, b->removed), a->count * b->count});
    }
    return record->cuts = list;
}

static void add_name(text *name, const forest *f, tree t);

static void add_children(text *name, const forest *f, tree t)
{
    if (t == SINGLE_VERTEX)
        return;
    const tree_record *record = &f->trees[t];
    tree others = t;
    for (int i = 0; i < record->like_last; i++)
        others = f->trees[others].left;
    add_children(name, f, others);
    add_name(name, f, record->right);
    if (record->like_last > 1)
        text_add(name, "^%d", record->like_last);
}

static void add_name(text *name, const forest *f, tree t)
{
    text_add(name, t == SINGLE_VERTEX ? "t" : "[");
    add_children(name, f, t);
    text_add(name, "%s", t == SINGLE_VERTEX ? "" : "]");
}

const char *tree_name(scope *s, const forest *f, tree t)
{
    text name = text_new(s);
    add_name(&name, f, t);
    return name.bytes;
}
