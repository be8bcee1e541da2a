Se abre la sesión.
Buenos días, señoras y señores.
La Cámara votará el informe mañana.
La Comisión necesita más personal para realizar sus tareas.
El presupuesto no es suficiente para este trabajo.
Tenemos poco tiempo y mucho trabajo.
Necesitamos tiempo para que este trabajo se realice.
Agradezco a la Presidenta su respuesta.
El informe es claro, pero la propuesta no.
Esta Cámara ha aprobado el presupuesto.
El Consejo ha rechazado la propuesta.
La comisión ha aprobado el informe.
El debate queda cerrado.
La votación tendrá lugar mañana.
El debate tendrá lugar el lunes.
Tengo una pregunta para la Comisión.
El Consejo no ha respondido a mi pregunta.
Necesitamos una respuesta clara hoy.
El gobierno necesita datos para llevar a cabo el análisis.
El análisis muestra un problema grave.
El precio de una vivienda ha subido este año.
Muchas familias no pueden comprar una vivienda.
Cada familia tiene derecho a una vivienda.
El gobierno ha presentado una nueva ley.
La nueva ley protege a los trabajadores.
La ley también protege el medio ambiente.
Debemos proteger el medio ambiente y la salud pública.
La salud pública es nuestra prioridad.
Mi grupo apoya esta propuesta.
Mi grupo votará en contra de la enmienda.
La Cámara ha rechazado la enmienda.
He votado a favor del informe.
Estamos a favor de este acuerdo.
El acuerdo es importante para nuestros ciudadanos.
Los ciudadanos tienen derecho a una respuesta.
Los Estados miembros deben aplicar la ley.
Los Estados miembros necesitan dinero para poder realizar los controles.
Los controles son necesarios para nuestra seguridad.
La Comisión realizará los controles este año.
La Comisión ha presentado su informe a la Cámara.
Sin embargo, el problema no es nuevo.
Sin embargo, necesitamos más información.
Debemos tener en cuenta el coste.
El Consejo debe tener en cuenta nuestra opinión.
La opinión de esta Cámara es clara.
El Parlamento ha aprobado el acuerdo.
El Parlamento y el Consejo deben trabajar juntos.
Debemos trabajar para proteger a nuestros ciudadanos.
El gobierno ha cambiado la ley a fin de reducir el coste.
Queremos reducir el precio de la energía.
El precio del agua también ha subido.
Este país necesita energía limpia.
Cada país tiene sus problemas.
La situación es muy grave.
La situación ha cambiado esta semana.
La Presidenta ha firmado el acuerdo.
El ministro no ha firmado la carta.
El ministro hablará en la Cámara el martes.
Los expertos visitarán el país a fin de realizar un estudio.
El estudio muestra buenos resultados.
Los expertos han presentado los resultados del estudio.
Queremos llevar a cabo un nuevo estudio.
El gobierno debe llevar a cabo la reforma.
La reforma es necesaria, pero difícil.
Es una decisión difícil para esta Cámara.
La decisión del Consejo es importante.
¿Quién ha tomado esta decisión?
¿Cuándo tendrá lugar la votación?
Gracias por su trabajo.
Gracias por su respuesta, señora Presidenta.
Señora Presidenta, tengo dos preguntas.
Los trabajadores quieren un acuerdo mejor.
Las escuelas necesitan más dinero.
Los hospitales necesitan más personal.
Se levanta la sesión.
La oficina abre a las nueve.
La oficina está cerrada el viernes.
La reunión empieza a las diez.
La reunión tendrá lugar en mi oficina.
Tenemos una reunión con el cliente hoy.
El cliente ha firmado el contrato.
El cliente quiere una copia del contrato.
Por favor, envíe el contrato al cliente.
Por favor, envíe la factura hoy.
La empresa ha pagado la factura.
El cliente no ha pagado la factura.
La empresa necesita un permiso para realizar el trabajo.
La empresa tiene una nueva oficina en Madrid.
Nuestro equipo es pequeño, pero muy bueno.
El equipo ha terminado el proyecto.
El proyecto empieza el lunes.
El proyecto necesita un nuevo presupuesto.
Debemos terminar el trabajo esta semana.
He terminado el informe.
He leído su carta.
No he leído el contrato.
Por favor, lea el documento antes de la reunión.
Hablaremos después de la reunión.
Los documentos están sobre la mesa.
El informe está sobre su mesa.
¿Dónde está la llave de la oficina?
¿Dónde está la impresora?
La impresora no funciona.
La impresora necesita papel.
Mi ordenador es muy lento.
Necesito un ordenador nuevo.
Necesito ayuda con esta tarea.
Esta tarea es fácil.
El equipo necesita ayuda para realizar esta tarea.
El personal puede realizar estas tareas.
La directora no está en la oficina hoy.
La directora ha aprobado el proyecto.
La directora quiere ver los resultados.
Los resultados son mejores este año.
El coste del proyecto es muy alto.
El precio es demasiado alto para el cliente.
Hemos cambiado la fecha de la reunión.
Hemos recibido su mensaje.
No hemos recibido los documentos.
Gracias por su mensaje.
Gracias por su ayuda.
Enviaré la lista mañana.
Su nombre no está en la lista.
Escriba su nombre y su dirección.
La dirección de la empresa ha cambiado.
¿Quién tiene la lista de clientes?
¿Cuándo empieza la reunión?
La traducción está lista.
La traducción del contrato tiene dos errores.
Necesitamos la traducción antes del viernes.
Hemos contratado a dos expertos para llevar a cabo la revisión.
La revisión del documento está terminada.
La empresa ha contratado a tres trabajadores.
Debemos tener en cuenta la opinión del cliente.
Sin embargo, el cliente quiere otra propuesta.
Tengo otra pregunta sobre el presupuesto.
Necesitamos más información sobre el proyecto.
La información está en el informe.
El equipo trabaja de lunes a viernes.
Trabajo en casa los martes.
Podemos hablar mañana.
No podemos cambiar la fecha.
Por favor, cierre la puerta de la oficina.
La reunión ha terminado.
Abra el archivo.
Cierre el archivo.
Guarde el archivo antes de cerrar el programa.
Guarde sus cambios.
¿Desea guardar los cambios?
¿Desea eliminar este archivo?
¿Desea cerrar la ventana?
El archivo no existe.
La carpeta no existe.
La carpeta está vacía.
La lista está vacía.
El archivo es demasiado grande.
El archivo está en otra carpeta.
Seleccione una carpeta.
Seleccione un archivo de la lista.
Seleccione el idioma del documento.
Puede cambiar el idioma en el menú.
Abra el menú y seleccione una opción.
Esta opción no está disponible.
Hay una nueva versión disponible.
Instale la nueva versión del programa.
El programa necesita más memoria para realizar esta operación.
La operación ha fallado.
El sistema no puede realizar la operación.
No hay suficiente memoria.
Hay un error en el archivo.
Hay un problema con el servidor.
El servidor no está disponible.
El servidor no responde.
La conexión es lenta.
La conexión con el servidor ha fallado.
Compruebe su conexión.
Compruebe el nombre del archivo.
Introduzca su contraseña.
Introduzca el nombre del usuario.
La contraseña es demasiado corta.
Debe cambiar su contraseña.
Necesita una contraseña para abrir este documento.
El usuario necesita una cuenta para poder realizar una búsqueda.
La búsqueda no tiene resultados.
El programa muestra los resultados de la búsqueda.
Cree una nueva cuenta.
Cree una copia de sus datos.
Su cuenta está lista.
El usuario no tiene permiso.
Cada usuario tiene una carpeta en el servidor.
El sistema protege sus datos.
La seguridad de los datos es nuestra prioridad.
Pulse el botón para continuar.
Pulse el botón rojo para cerrar la ventana.
El botón no funciona.
La ventana muestra un mensaje.
Tiene tres mensajes nuevos.
El programa no puede abrir el archivo.
El programa no puede guardar el documento.
No puede eliminar esta carpeta.
Reinicie el ordenador para aplicar los cambios.
Reinicie el programa después de la actualización.
La actualización ha terminado.
Cierre el programa para realizar la actualización.
La actualización corrige muchos errores.
El nuevo sistema es más rápido.
Queremos realizar una prueba.
La prueba ha fallado.
El equipo realizará las pruebas mañana.
Las pruebas muestran dos problemas.
El análisis de los datos es lento.
Lea la ayuda para más información.
La página no existe.
Abra la página en una nueva ventana.
El documento tiene diez páginas.
¿Desea imprimir el documento?
Seleccione una impresora para imprimir la página.
¿Desea continuar?
La casa es pequeña.
La casa tiene un jardín grande.
Mi casa está cerca de la estación.
Nuestra casa tiene tres ventanas.
La casa blanca es muy vieja.
La puerta de la casa está abierta.
Mi hermana ha comprado una casa.
Mi hermano quiere vender su casa.
Queremos comprar una casa con jardín.
He perdido la llave de la casa.
La llave está sobre la mesa.
La ventana está abierta.
La puerta está cerrada.
Por favor, abra la ventana.
La cocina está limpia.
Mi padre está en la cocina.
Mi madre trabaja en un hospital.
Mi hermana trabaja en una escuela.
Mi hermano vive en Madrid.
Mi familia vive en una ciudad pequeña.
La ciudad tiene dos hospitales.
La escuela está cerca de nuestra casa.
Los niños están en la escuela.
Los niños juegan en el jardín.
El perro duerme en el jardín.
El gato duerme sobre la mesa.
Tenemos un perro y un gato.
El perro quiere agua.
El agua está fría.
El café es muy bueno.
Quiero un café con leche.
No hay leche en la cocina.
He comprado pan y leche.
El pan está sobre la mesa.
La cena está lista.
Hablaremos después de la cena.
La tienda abre a las diez.
La tienda está cerrada hoy.
¿Dónde está la estación?
El tren sale a las nueve.
El tren es más rápido que el coche.
Mi coche es rojo.
Mi padre ha vendido su coche.
El coche está delante de la casa.
Necesito dinero para comprar un coche.
No tengo tiempo hoy.
He leído este libro.
El libro es para mi madre.
Mi madre ha recibido una carta.
El médico verá a mi padre mañana.
El médico necesita su permiso para realizar la prueba.
El hospital tiene los resultados de la prueba.
La salud es más importante que el dinero.
Hace frío en la casa.
Mis amigos viven cerca de la ciudad.
Cenamos con nuestros amigos el viernes.
¿Quién vive en esta casa?
¿Cuándo sale el tren?
Buenos días, ¿cómo está?
Gracias por el café.
La ciudad quiere reducir el coste de una vivienda.
La nueva ley ayuda a las familias a comprar una vivienda.
El gobierno necesita el apoyo de la Cámara.
La propuesta tiene el apoyo de mi grupo.
La Comisión debe publicar los datos.
Publicaremos los resultados el lunes.
Los expertos necesitan más tiempo para la revisión.
Necesitamos este trabajo antes de la votación.
Es importante que el estudio se realice este año.
Pedimos que la prueba se realice hoy.
Pedimos que el análisis se realice en el hospital.
Votamos hoy para que la reforma pueda empezar.
Enviaré los datos para que el equipo pueda trabajar.
La empresa llevará a cabo el proyecto.
Necesitamos un acuerdo para poder continuar.
Hemos cambiado el sistema a fin de proteger los datos.
Este trabajo es importante para el país.
El tiempo es nuestro problema.
El trabajo empieza mañana.
