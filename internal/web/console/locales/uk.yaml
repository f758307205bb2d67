# Signing in
nav.other_side: Перейти до кабінету закладу
sign_in.lead: Кабінет працівника НСЗУ для роботи з договорами.
sign_in.people: Спробуйте від імені працівника з пісочниці

# Home
home.title: Робота на сьогодні
home.mine: Чекають на мене
home.unassigned: Без відповідального
home.longest: Чекають найдовше
home.today: сьогодні
home.all: Переглянути всі
home.ending: Договори, що скоро закінчуються
home.within: протягом {{.}} днів
home.chart: Заявки за статусами
home.no_scopes: Ваш обліковий запис не має доступу ні до заявок, ні до договорів. Зверніться до адміністратора.

# Lists
list.all_types: Усі
list.search: ЄДРПОУ, номер договору або назва
list.find: Знайти
list.reset: Скинути
list.more: Більше фільтрів
list.export: Експорт
list.start: Початок
list.end: Кінець
list.tick: "Вибрати: {{.}}"
list.tick_all: Вибрати всі на цій сторінці
list.assign_ticked: Відповідальний за вибрані
list.capped: Список має продовження. Уточніть пошук або експортуйте його повністю.
list.nothing: Нічого не знайдено
list.nothing_hint: Перевірте введене або приберіть частину фільтрів.
ending.TERMINATED: Усі нечинні
ending.expired: Строк минув
ending.early: Припинені достроково
ending.replaced: Замінені новою редакцією
ending.VERIFIED: Чинні
assignee.me: Чекають на мене
assignee.nobody: Без відповідального
merged.MERGED_FROM: Приєднано до іншого закладу
merged.MERGED_TO: Правонаступник іншого закладу
assigned.title: Не всім заявкам призначено відповідального
assigned.count: "Призначено: {{.}}. Заявки нижче лишилися без змін."
assigned.back: Назад до списку

# Empty places
empty.mine: На вас нічого не чекає. Тут з’являться заявки, які вам треба розглянути або підписати.
empty.unassigned: Усі заявки мають відповідального.
empty.longest: Жодна заявка не чекає на НСЗУ.
empty.ending: Протягом 90 днів не закінчується жоден договір.
empty.requests: Заявок ще немає
empty.requests_hint: Заклади подають їх зі своїх медичних інформаційних систем.
empty.contracts: Договорів ще немає
empty.contracts_hint: Договір з’явиться тут, щойно заявку підпишуть обидві сторони.

# A request or a contract
move.nhs: Чекає на НСЗУ
move.provider: Чекає на заклад
move.nobody: Розгляд завершено
move.terms: Внесіть умови НСЗУ, і заявку можна буде погодити.
move.NEW: Заявці потрібен відповідальний, який її розгляне.
move.IN_PROCESS: Відповідальний перевіряє заявку та погоджує або відхиляє її.
move.APPROVED: Заклад має прийняти умови НСЗУ.
move.PENDING_NHS_SIGN: Заклад прийняв умови. Потрібні підпис підписанта НСЗУ та печатка.
move.NHS_SIGNED: НСЗУ підписала договір. Лишився підпис закладу.
move.SIGNED: Обидві сторони підписали договір.
move.DECLINED: НСЗУ відхилила заявку.
move.TERMINATED: Заявку припинено без укладення договору.
obstacle.terms: Змінити умови зараз неможливо.
obstacle.approve: Погодити зараз неможливо.
obstacle.decline: Відхилити зараз неможливо.
obstacle.sign: Підписати зараз неможливо.
next.in_list: Наступна заявка зі списку
next.in_queue: Наступна заявка в черзі
link.provider_contracts: Договори закладу
link.provider_requests: Заявки закладу
link.run: Процес у Temporal

# Actions
action.assign: Призначити
action.reassign: Змінити відповідального
action.set_terms: Внести умови
action.edit_terms: Змінити умови
action.approve: Погодити
action.decline: Відхилити
action.sign: Підписати
action.suspend: Призупинити
action.resume: Відновити
action.prolong: Продовжити строк
action.terminate: Розірвати
action.end_request: Припинити заявку
done.assign: Відповідального призначено.
done.assign_many: Вибраним заявкам призначено відповідального.
done.terms: Умови збережено.
done.approve: Заявку погоджено.
done.decline: Заявку відхилено.
done.sign: Договір підписано від НСЗУ.
done.suspend: Дію договору призупинено.
done.resume: Дію договору відновлено.
done.prolong: Строк договору продовжено.
done.terminate: Договір розірвано.
done.end_request: Заявку припинено.
signing.approve: Погодження заявки
signing.approve.effect: Заклад отримає ці умови на прийняття. Змінити їх після погодження не можна.
signing.approve.how: "Підпишіть його без змін у своїй програмі: ваш КЕП із позначкою часу, формат CAdES або ASiC-S."
signing.decline: Відхилення заявки
signing.decline.effect: Заявку буде закрито остаточно. Заклад побачить причину та зможе подати нову.
signing.decline.how: "Причину записано у файлі: якщо зміните її, отримайте файл знову. Підпишіть його без змін: ваш КЕП із позначкою часу, формат CAdES або ASiC-S."
signing.sign: Підписання договору
signing.sign.effect: "Договір буде укладено, щойно заклад додасть свій підпис. Відкликати підпис НСЗУ неможливо: до того часу можна лише припинити заявку."
signing.sign.how: Потрібні КЕП зазначеного вище підписанта та печатка НСЗУ з позначками часу, в одному файлі чи у двох, формат CAdES або ASiC-S.
confirm.suspend: Призупинити дію договору?
confirm.suspend.effect: Договір буде призупинено, доки НСЗУ не відновить його дію. Строк і забезпечення програм не зміняться.
confirm.resume: Відновити дію договору?
confirm.resume.effect: Призупинення буде знято одразу.
confirm.prolong: Продовжити строк договору?
confirm.prolong.effect: Строк зміниться одразу й без підписів, бо заклад приєднується до іншого. Скоротити його потім неможливо.
confirm.terminate: Розірвати договір?
confirm.terminate.effect: Договір і забезпечення програм за ним припиняться одразу. Скасувати це неможливо. Вкажіть причину та, за потреби, пояснення.
confirm.end_request: Припинити заявку?
confirm.end_request.effect: Заявку буде припинено без укладення договору, навіть якщо її вже підписано. Скасувати це неможливо. Заклад побачить причину та зможе подати нову.
consequence.last_day: Тепер останній день дії — {{.}}.
consequence.ends_early: Договір припиниться сьогодні, а мав діяти до {{.}}.
consequence.provisions: "Припиниться забезпечень програм: {{.}}."
consequence.amendments: "Відкритих заявок на зміни, які вже не можна буде підписати: {{.}}."

# Fields
hint.nhs_signer_base: Так, як буде в договорі, наприклад «на підставі наказу № 12».
hint.nhs_contract_price: У гривнях, наприклад 1 250 000,00
hint.misc: Необов’язково. Увійдуть до тексту договору.
hint.status_reason: До 3 000 символів. Її побачить заклад.
hint.reason: Його побачить заклад.

# Refusals
refusal.not_staff: Кабінет призначено для працівників НСЗУ. Заклади працюють через власні системи.
refusal.nothing_ticked: Поверніться й виберіть заявки та відповідального.
