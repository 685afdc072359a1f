#include "formats/shapes/vocabulary.h"

#include <algorithm>
#include <boost/locale/encoding_utf.hpp>
#include <fnmatch.h>
#include <map>
#include <sstream>

namespace mrfdpf
{
namespace
{

// Words are in lower case and without accents, and may have * and ?.

constexpr auto WALL_WORDS =
    "wall walls *wall *walls wall?? walling partition* prtn masonry *wand *wande *waende "
    "*wanden wand?? *mauer* mur murs muro muros muri mura muret* muratur* murari* *muur "
    "*muren cloison* voile voiles maconnerie* pared* parete pareti tramezz* tabique* tabic* "
    "divisori* alvenaria* cerramiento* paret parets *vagg *vaggar *vegg *vegger *vaeg *vaegge "
    "*seina *seinat scian* sciank* stena steny sten stien* zdi zed zdivo pricka pricky zid "
    "zidovi zidarie perete pereti fal falak duvar* стен* стін* перегород* τοιχ* τοίχ* *墙* *牆* "
    "*壁* *벽* ";

constexpr auto COLUMN_WORDS =
    "column* cols col pillar* pier piers stutze* stuetze* saule* poteau* pilier* colonne* "
    "colonna pilar pilares pilastr* columna* coluna* kolom* pelare slup* sloup* колон* *柱* "
    "*기둥* ";

constexpr auto GLAZING_WORDS =
    "glaz* glass* glas glaswand* glasfassade* window* win wind wdw curtainwall* cwmg storefront* "
    "crystal* "
    "cristal* *fenster* verglas* fenetre* vitr* verre ventana* vidri* finestr* vetr* janela* "
    "vidro* raam ramen venster* beglazing fonster* vindu* ikkuna* okno okna okien ablak* "
    "fereastr* ferestr* prozor* pencere* окн* окон* витраж* стекл* παραθυρ* παράθυρ* *窗* *窓* "
    "*玻璃* *幕墙* *창* ";

constexpr auto DOOR_WORDS =
    "door* *door *doors swing* tur *entur *stur *nturen turen *tuer *tueren porte portes puerta* "
    "porta portas "
    "portes porton* deur* *deur *deuren dorr* dor dore dorer ovi ovet drzwi dvere dveri ajto* "
    "usa usi vrata kapi* двер* πορτ* πόρτ* *门* *門* *扉* *ドア* ";

constexpr auto OPENING_WORDS =
    "opening* opng offnung* oeffnung* ouvertur* menuiser* abertura* apertur* carpinteri* "
    "hueco* vano vanos vao vaos esquadria* serrament* infiss* kozijn* stolarka otvor* проем* "
    "проём* *建具* ";

constexpr auto HATCHING_WORDS =
    "hatch* patt pattern* poche schraff* hachur* sombread* achurad* retin? tratteggi* "
    "arcering* kreskow* штрих* *填充* ";

constexpr auto SLAB_WORDS =
    "slab* flooring flor ceiling* clng roof* decke* *boden dach* dalle* plancher* plafond* "
    "toit* forjado* losa* suelo* techo* cubierta* solai* soffitt* paviment* tetto laje* piso "
    "pisos vloer* dak strop* tile* fliese* carrelage* *楼板* *屋顶* ";

constexpr auto FURNITURE_WORDS =
    "furn* furnish* equip* eqpm fixt* pfix appliance* casework case cabinet* cupboard* "
    "wardrobe* shelf shelv* desk* chair* table tables sofa* bed beds counter countertop* "
    "sink* millwork *mobel* *moebel* *mobler* moblierung einricht* *schrank* *regal* tisch* "
    "stuhl* meuble* mobili* mobila mueble* moblaje movel moveis arred* meubel* meubilair "
    "inredning* kaluste* meble nabytek butor* sanit* wallpaper*   lamp* fitting* *窗帘* vorhang* "
    "*light*wall* мебел* оборуд* "
    "сантех* "
    "*家具* *橱* *柜* *洁具* *가구* ";

constexpr auto ANNOTATION_WORDS =
    "dim dims dimens* text texts texte* texto* txt *text note notes anno* label* tag tags "
    "iden defpoints grid grids gridline* axis axes title* ttlb legend* symb* leader* "
    "viewport* vport north *bemass* *bemas* masse masskette* beschrift* achse* raster cote "
    "cotes cotation* cota cotas acota* eje ejes eixo* quote quota* quotatur* testo testi assi "
    "maatvoering* tekst* wymiar* opis* koty popis* cartouche cajetin* размер* текст* оси ось "
    "*标注* *文字* *轴* *尺寸* *寸法* ";

constexpr auto GONE_WORDS =
    "demo demol* abbruch* removed sloop rivning* wyburz* демонт* stem footing* "
    "footer* foundation* fndn fundament* fondation* cimentaci* fondazion* above abov ovhd "
    "overhead below head header* lintel* elevation* ";

constexpr auto ELSEWHERE_WORDS =
    "stair* strs step steps railing* hral handrail* *treppe* gelander* escalier* escaler* "
    "escada* scala trap trappen schody лестниц* beam* joist* truss* viga* poutre* trav? "
    "unterzug* projection* proyecci* elec* elektr* lighting lite plumb* hvac duct* pipe* "
    "piping tree* plant plants planting vegetation* landscap* terrain topo* parking car cars "
    "vehicle* people person* ";

const std::vector<std::pair<const char*, const char*>> MATERIAL_WORDS{
    {"glass", "glass glas verre vidrio vidro vetro szklo стекл* *玻璃*"},
    {"plasterboard",
     "plasterboard* gypsum* gyp drywall* sheetrock gips* trockenbau* placo* platre pladur yeso "
     "cartongesso gesso гипс* *石膏*"},
    {"brick",
     "brick* masonry *ziegel* mauerwerk* kalksand* brique* ladrillo* matton* laterizi* tijolo* "
     "baksteen* tegel cegl* cihl* кирпи* *砖*"},
    {"concrete",
     "concrete* conc cmu *beton* betong* hormigon* concreto calcestruzzo cls betao zelbet* *бетон* "
     "*混凝土* *砼*"},
    {"metal", "metal* steel* alumin* stahl* acier acero acciaio staal металл* сталь* *钢*"},
    {"plywood", "plywood*"},
    {"chipboard", "chipboard* osb"},
    {"wood", "wood* timber* lumber holz* bois madera madeira legno hout* drewn* дерев* *木*"},
    {"marble", "marble* marmor* marbre marmol marmo"}};

char32_t
ToLowerCase(char32_t letter)
{
    const bool isCapital = (letter >= 'A' && letter <= 'Z') || (letter >= U'Α' && letter <= U'Ω') ||
                           (letter >= U'А' && letter <= U'Я');
    return isCapital ? letter + 32 : letter;
}

/// @return the letter without its accent
std::u32string
ToPlain(char32_t letter)
{
    constexpr std::u32string_view MARKED = U"àáâãäåąăçćčďèéêëęěìíîïıłñńňòóôõöøőřśšşșťțùúûüůűýźżž"
                                           U"ÀÁÂÃÄÅĄĂÇĆČĎÈÉÊËĘĚÌÍÎÏİŁÑŃŇÒÓÔÕÖØŐŘŚŠŞȘŤȚÙÚÛÜŮŰÝŹŻŽ";
    constexpr std::u32string_view PLAIN = U"aaaaaaaacccdeeeeeeiiiiilnnnooooooorssssttuuuuuuyzzz";
    static_assert(MARKED.size() == 2 * PLAIN.size());
    const size_t at = MARKED.find(letter);
    return letter == U'ß' ? U"ss"
           : letter == U'æ' || letter == U'Æ'
               ? U"ae"
               : std::u32string(1,
                                at == std::string::npos ? ToLowerCase(letter)
                                                        : PLAIN[at % PLAIN.size()]);
}

/// The words of a name, without its external reference's prefix.
class Words
{
  public:
    explicit Words(const std::string& name)
    {
        constexpr size_t LONGEST_NAME = 200;
        const std::string own = name.substr(name.find_last_of("$|") + 1, LONGEST_NAME);
        std::u32string spaced;
        char32_t last = 0;
        for (const char32_t letter : boost::locale::conv::utf_to_utf<char32_t>(own))
        {
            const bool isLetter =
                letter >= 0xC0 || (ToLowerCase(letter) >= 'a' && ToLowerCase(letter) <= 'z');
            spaced += last >= 'a' && last <= 'z' && letter >= 'A' && letter <= 'Z' ? U" " : U"";
            spaced += isLetter ? ToPlain(letter) : U" ";
            last = letter;
        }
        std::istringstream stream(boost::locale::conv::utf_to_utf<char>(spaced));
        for (std::string word; stream >> word;)
        {
            m_words.push_back(word);
        }
    }

    bool Have(std::string_view patterns) const
    {
        while (!patterns.empty() && !m_words.empty())
        {
            const std::string pattern(patterns.substr(0, patterns.find(' ')));
            patterns.remove_prefix(std::min(pattern.size() + 1, patterns.size()));
            if (std::any_of(m_words.begin(), m_words.end(), [&](const std::string& word) {
                    return fnmatch(pattern.c_str(), word.c_str(), 0) == 0;
                }))
            {
                return true;
            }
        }
        return false;
    }

    bool operator<(const Words& other) const
    {
        return m_words < other.m_words;
    }

  private:
    std::vector<std::string> m_words;
};

Role
JudgeWords(const Words& words)
{
    // These words overrule that for a wall, as in A-WALL-IDEN or Wandschrank.
    for (const auto& [patterns, role] : {std::pair{ANNOTATION_WORDS, Role::ANNOTATION},
                                         {FURNITURE_WORDS, Role::FURNITURE},
                                         {GONE_WORDS, Role::ELSEWHERE}})
    {
        if (words.Have(patterns))
        {
            return role;
        }
    }
    const bool isWall = words.Have(WALL_WORDS);
    const bool isDoor = words.Have(DOOR_WORDS) && !words.Have("indoor* outdoor*");
    const bool isGlazing =
        words.Have(GLAZING_WORDS) || (isWall && words.Have("curtain rideau cortina"));
    if (isWall && (isDoor || words.Have("and und et")))
    {
        return Role::WALL; // A layer with both, where geometry finds the rest
    }
    if (isDoor || isGlazing)
    {
        return !isDoor ? Role::GLAZING : isGlazing ? Role::OPENING : Role::DOOR;
    }
    for (const auto& [patterns, role] : {std::pair{OPENING_WORDS, Role::OPENING},
                                         {HATCHING_WORDS, Role::HATCHING},
                                         {WALL_WORDS, Role::WALL},
                                         {COLUMN_WORDS, Role::COLUMN},
                                         {SLAB_WORDS, Role::SLAB},
                                         {ELSEWHERE_WORDS, Role::ELSEWHERE}})
    {
        if (words.Have(patterns))
        {
            return role;
        }
    }
    return words.Have("curtain* blinds rideau* bathtub* shower* fridge* stove* oven radiator*")
               ? Role::FURNITURE
               : Role::UNKNOWN;
}

/// A drawing may have a name for each shape, but they differ in their numbers only.
const std::pair<Role, std::string>&
LookUp(const std::string& name)
{
    thread_local std::map<Words, std::pair<Role, std::string>> known;
    const auto [entry, isNew] = known.try_emplace(Words(name));
    if (isNew)
    {
        const Words& words = entry->first;
        const auto material =
            std::find_if(MATERIAL_WORDS.begin(), MATERIAL_WORDS.end(), [&](const auto& each) {
                return words.Have(each.second);
            });
        entry->second = {JudgeWords(words),
                         material == MATERIAL_WORDS.end() ? "" : material->first};
    }
    return entry->second;
}

} // namespace

Role
FindRole(const std::string& name)
{
    return LookUp(name).first;
}

Role
FindRole(const std::vector<std::string>& names)
{
    for (const std::string& name : names)
    {
        if (const Role role = FindRole(name); role != Role::UNKNOWN)
        {
            return role;
        }
    }
    return Role::UNKNOWN;
}

std::string
DescribeRole(Role role)
{
    switch (role)
    {
    case Role::DOOR:
    case Role::OPENING:
        return "doors";
    case Role::FURNITURE:
        return "furniture";
    case Role::ANNOTATION:
        return "annotation";
    case Role::SLAB:
    case Role::ELSEWHERE:
        return "named as no wall";
    default:
        return "not shaped like walls";
    }
}

bool
IsCavity(const std::string& name)
{
    return Words(name).Have("air cavity insul* stud studs framing furring joist* wool vapor vapour "
                            "luft* *damm* isol* aisla* aire aria spouw *wolle");
}

std::string
FindNamedMaterial(const std::vector<std::string>& names)
{
    for (const std::string& name : names)
    {
        if (const std::string& material = LookUp(name).second; !material.empty())
        {
            return material;
        }
    }
    return "";
}

} // namespace mrfdpf
